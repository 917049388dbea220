import os
import signal

os.environ["MPLBACKEND"] = "agg"
# A shell's background job ignores Ctrl-C, and the tests that send one would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

# These take longest. They start first, so that no worker is left alone with one at the end.
LONGEST_FILES = (
    "packaging",
    "hosts",
    "workbench",
    "editor",
    "study",
    "cluster",
    "routes",
    "manual",
)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem.removeprefix("test_") not in LONGEST_FILES)
