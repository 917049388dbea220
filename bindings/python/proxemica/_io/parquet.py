"""Trajectories in Parquet. They are read through CSV, so that both follow the same rules."""

import json
from pathlib import Path
from typing import Any

from .._core.arrays import optional
from .._core.library import FilePath
from ..errors import FormatError

_OURS, _OF_PANDAS = b"proxemica", b"PANDAS_ATTRS"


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


def parquet_of(columns: dict[str, Any], fps: float, plans: dict[str, Any]) -> bytes:
    arrow = _arrow()
    notes = {
        _OURS: json.dumps({"format": 1, "fps": fps, **plans}),
        _OF_PANDAS: json.dumps({"fps": fps}),
    }
    arrays = {name: arrow.array(values, from_pandas=True) for name, values in columns.items()}
    out = arrow.BufferOutputStream()
    _arrow(".parquet").write_table(arrow.table(arrays, metadata=notes), out, compression="zstd")
    return bytes(out.getvalue())
