"""Serve a live page, to this computer only: both automata, Life, the museum and the city."""

import argparse
import contextlib
import webbrowser

from ..errors import ArgumentError
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=common.at_least(0),
        default=0,
        metavar="N",
        help="on 127.0.0.1 (any free one)",
    )
    parser.add_argument("--open", action="store_true", help="open the page in a browser")


def run(options: argparse.Namespace) -> None:
    from .._pages.live.server import Server

    try:
        server = Server(options.port)
    except (OSError, OverflowError) as error:
        raise ArgumentError(f"cannot serve on port {options.port}: {error}") from None
    with server, contextlib.suppress(KeyboardInterrupt):
        print(f"Serving {server.url} (Ctrl-C stops it)", flush=True)
        if options.open:
            webbrowser.open(server.url)
        server.serve_forever()
