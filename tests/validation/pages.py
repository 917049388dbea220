"""The tables that the validation writes into the manual."""

import re

from support import ROOT


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def rewrite(page, tables):
    """Each goes between the comment with its name and the next `<!-- end -->`."""
    path = ROOT / "docs" / page
    text = path.read_text()
    for name, made in tables.items():
        text = re.sub(f"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", f"\\1{made}\n\\2", text)
        print(made, end="\n\n", flush=True)
    path.write_text(text)
