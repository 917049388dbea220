"""The figures of a summary, as flat names for tables, and as rows of text for people to read."""

from collections.abc import Mapping
from typing import Any

from . import style

_OVERALL = (
    "contact_seconds",
    "longest_contact_seconds",
    "left_50_seconds",
    "left_95_seconds",
    "left_100_seconds",
    "level_of_service",
)
# The figures of each kind of named part, with their digits.
_PARTS: Mapping[str, Mapping[str, int]] = {
    "services": {
        "served": 0,
        "wait_seconds": 1,
        "longest_wait_seconds": 0,
        "mean_line": 1,
        "longest_line": 0,
        "use": 2,
        "is_overloaded": 1,
    },
    "vehicles": {"alighted": 0, "boarded": 0, "left_behind": 0, "wait_seconds": 0},
    "states": {"entries": 0, "present": 0, "left": 0, "person_seconds": 0},
    "lines": {"people": 0, "rightward": 0, "leftward": 0, "flow": 2, "peak_flow": 2},
    "areas": {
        "people": 0,
        "density": 2,
        "peak_density": 2,
        "speed": 2,
        "passing_seconds": 1,
        "level_seconds": 0,
    },
}


def _flat(name: str, value: Any) -> dict[str, float | None]:
    if isinstance(value, Mapping):
        return {f"{name}.{level}": part for level, part in value.items()}
    return {name: float(value) if isinstance(value, bool) else value}


def planning_figures(summary: Mapping[str, Any]) -> dict[str, tuple[float | None, str, int]]:
    """By dotted name: the value, the label and the digits to show."""
    found = {}
    for key in filter(summary.__contains__, _OVERALL):
        for name, value in _flat(key, summary[key]).items():
            found[name] = value, style.label(name), 3 if key == "level_of_service" else 1
    for kind, figures in _PARTS.items():
        for part, own in summary.get(kind, {}).items():
            for key, digits in figures.items():
                for name, value in _flat(key, own[key]).items():
                    found[f"{kind}.{part}.{name}"] = value, f"{part}: {style.label(name)}", digits
    return found


def is_plotted(name: str) -> bool:
    """A panel for each of all figures would be far too many."""
    kind, figure = name.split(".")[0], name.split(".")[-1]
    if kind in _PARTS:
        return figure in ("wait_seconds", "flow", "density", "entries")
    return kind not in _OVERALL or kind in ("contact_seconds", "left_95_seconds")


def _shown(value: float | None, digits: int) -> str:
    return "none" if value is None else f"{value:.{digits}f}"


def _levels(amounts: Mapping[str, float | None]) -> str:
    total = sum(amount or 0 for amount in amounts.values())
    shares = {level: (amount or 0) / total for level, amount in amounts.items()} if total else {}
    return (
        ", ".join(f"{level} {share:.0%}" for level, share in shares.items() if share >= 0.005)
        or "none"
    )


def overall_rows(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    mean, most = (_shown(summary[f"{kind}contact_seconds"], 1) for kind in ("", "longest_"))
    gone = ", ".join(_shown(summary[f"left_{percent}_seconds"], 0) for percent in (50, 95, 100))
    return [
        (
            "mean contact (s)",
            f"{mean} within {summary['contact_distance']:g} m of a stranger; at most {most}",
        ),
        ("level of service", _levels(summary["level_of_service"])),
        ("50, 95, 100% left (s)", gone),
    ]


def part_tables(summary: Mapping[str, Any]) -> list[list[list[str]]]:
    """A table for each kind of part that there is. The first row is its header."""
    tables = []
    for kind, figures in _PARTS.items():
        keys = [key for key in figures if key != "is_overloaded"]
        rows = [
            [
                part,
                *(
                    _levels(own[key]) if key == "level_seconds" else _shown(own[key], figures[key])
                    for key in keys
                ),
            ]
            for part, own in summary.get(kind, {}).items()
        ]
        tables += [[[kind[:-1], *map(style.label, keys)], *rows]] * bool(rows)
    return tables


def remarks(summary: Mapping[str, Any]) -> list[str]:
    """What a planner must not overlook."""
    said = [
        f"The line at {name} grows without end: more people come than it can serve."
        for name, service in summary.get("services", {}).items()
        if service["is_overloaded"]
    ]
    said += [
        f"Nobody crossed the line {name}."
        for name, line in summary["lines"].items()
        if not line["people"]
    ]
    return said + [
        f"At the end, {vehicle['waiting']} are still waiting for {name}."
        for name, vehicle in summary.get("vehicles", {}).items()
        if vehicle["waiting"]
    ]


def aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def as_text(summary: Mapping[str, Any]) -> str:
    """The end of what a command prints."""
    parts = ["\n".join(f"{name:23} {text}" for name, text in overall_rows(summary))]
    parts += map(aligned, part_tables(summary))
    return "\n\n".join(filter(None, [*parts, "\n".join(remarks(summary))]))
