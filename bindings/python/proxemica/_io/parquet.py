"""Trajectories in Parquet. They are read through CSV, so that both follow the same rules."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._core.arrays import optional
from .._core.library import FilePath
from ..errors import FormatError

_OURS, _OF_PANDAS = b"proxemica", b"PANDAS_ATTRS"
_OWN_COLUMNS = "id", "frame", "time", "x", "y", "heading", "group"
_BYTES_AT_ONCE = 2**23


def _arrow(part: str = "") -> Any:
    return optional(f"pyarrow{part}", "Parquet")


def parquet_as_csv(path: FilePath, csv: Path) -> dict[str, Any]:
    """Returns what the file says of itself, such as "fps". Lists and bytes are left out."""
    arrow, kinds = _arrow(), _arrow(".types")
    try:
        with _arrow(".parquet").ParquetFile(path) as file:
            schema = file.schema_arrow
            names = [
                field.name
                for field in schema
                if not (kinds.is_nested(field.type) or "binary" in str(field.type))
                and not field.name.startswith("__index_level_")
            ]
            table = file.read(names)
        for number, field in enumerate(table.schema):
            if kinds.is_duration(field.type):
                ticks = table[number].cast(arrow.duration("ns")).cast("int64")
                seconds = arrow.array(ticks.to_numpy() / 1e9)
                table = table.set_column(number, field.name, seconds)
        _arrow(".csv").write_csv(table, csv)
        notes = schema.metadata or {}
        fps = dict(json.loads(notes.get(_OF_PANDAS, "{}"))).get("fps")
        return {"fps": fps and float(fps), **json.loads(notes.get(_OURS, "{}"))}
    except (arrow.ArrowException, OSError, TypeError, ValueError) as error:
        raise FormatError(f"{path} is not a readable Parquet file: {error}") from None


def _notes(fps: float, plans: dict[str, Any]) -> dict[bytes, str]:
    return {
        _OURS: json.dumps({"format": 1, "fps": fps, **plans}),
        _OF_PANDAS: json.dumps({"fps": fps}),
    }


def parquet_of(columns: dict[str, Any], fps: float, plans: dict[str, Any]) -> bytes:
    arrow = _arrow()
    arrays = {name: arrow.array(values, from_pandas=True) for name, values in columns.items()}
    out, table = arrow.BufferOutputStream(), arrow.table(arrays, metadata=_notes(fps, plans))
    _arrow(".parquet").write_table(table, out, compression="zstd")
    return bytes(out.getvalue())


def check_parquet() -> None:
    """Fails before the work if pyarrow is missing."""
    _arrow()


def _rows_of(csv: Path) -> Iterator[bytes]:
    """Some whole rows at a time, the header first. Arrow's own reader reads far ahead."""
    with csv.open("rb") as file:
        text = file.readline()
        while text:
            while text.count(b'"') % 2 and (rest := file.readline()):
                text += rest
            yield text
            text = file.read(_BYTES_AT_ONCE) + file.readline()


def parquet_from_csv(
    csv: Path, into: Path, texts: set[str], fps: float, plans: dict[str, Any]
) -> None:
    """Converts our own CSV, in bounded memory. `texts` are the columns that hold no numbers."""
    arrow, reading, rows = _arrow(), _arrow(".csv"), _rows_of(csv)
    parsing = reading.ParseOptions(newlines_in_values=True)
    written = reading.read_csv(arrow.py_buffer(next(rows)), parse_options=parsing).column_names
    # Text that a spreadsheet would take for a formula stands after an apostrophe.
    titles = [title.removeprefix("'") for title in written]
    kinds = {"id": "int64", "frame": "int64"} | dict.fromkeys([*texts, "xy_unit"], "string")
    schema = arrow.schema(
        [(name, kinds.get(name, "float64")) for name in dict.fromkeys([*_OWN_COLUMNS, *titles])],
        metadata=_notes(fps, plans),
    )
    options = (
        reading.ReadOptions(column_names=titles, use_threads=False, block_size=4 * _BYTES_AT_ONCE),
        parsing,
        reading.ConvertOptions(
            column_types=schema, include_columns=schema.names, include_missing_columns=True
        ),
    )
    unguarded = _arrow(".compute").replace_substring_regex
    with _arrow(".parquet").ParquetWriter(into, schema, compression="zstd") as out:
        for text in rows:
            table = reading.read_csv(arrow.py_buffer(text), *options)
            columns = [
                unguarded(table[name], "^'", "", max_replacements=1)
                if name in texts
                else table[name]
                for name in schema.names
            ]
            out.write_table(arrow.table(columns, schema=schema))
