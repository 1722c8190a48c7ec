"""Puts any collection of keys into a form that the native module reads quickly."""

from typing import Any

import numpy


def is_table(value: object) -> bool:
    """A series has Arrow's stream interface too, but not with the columns of a table."""
    is_series = hasattr(type(value), "to_frame") or hasattr(type(value), "chunks")
    return hasattr(type(value), "__arrow_c_stream__") and not is_series


def with_index(table: Any) -> Any:
    """pandas exports a named index as a column, unless it happens to be a range."""
    is_pandas = type(table).__module__.startswith("pandas")
    if is_pandas and table.index.name is not None and table.index.name not in table.columns:
        return table.reset_index()
    return table


def prepared(keys: Any, columns: list[str]) -> Any:
    """Returns an Arrow table or array, an array of int64, or an iterable of keys.

    A data frame is cut down to the `columns` of the key, since converting the rest may be slow.
    """
    library = type(keys).__module__.partition(".")[0]
    if library == "pandas" and keys.ndim == 2:
        wanted = keys[columns] if columns and set(columns) <= set(keys.columns) else keys
        return wanted.reset_index(drop=True)
    if library == "pandas" and hasattr(keys, "levels"):
        return list(keys)
    if library == "pandas" and not isinstance(keys.dtype, numpy.dtype):
        import pyarrow

        return prepared(pyarrow.array(keys), columns)
    if library == "pandas":
        keys = keys.to_numpy()
    if isinstance(keys, numpy.ndarray):
        return _from_numpy(keys)
    if library == "polars" and hasattr(type(keys), "to_frame"):
        return keys.to_frame()
    if library == "pyarrow" and hasattr(keys, "chunks"):
        import pyarrow

        return pyarrow.table({"key": keys})
    return keys


def _from_numpy(keys: Any) -> Any:
    if keys.ndim == 2:
        return list(map(tuple, keys.tolist()))
    is_integer = keys.dtype.kind in "iu" and numpy.can_cast(keys.dtype, numpy.int64)
    if is_integer and not numpy.ma.is_masked(keys):
        return numpy.ascontiguousarray(keys, numpy.int64)
    if keys.dtype.kind == "M":
        days = keys.astype("datetime64[D]")
        if ((days != keys) & ~numpy.isnat(keys)).any():
            raise ValueError("a key may be a date, but these keys have times of day too")
        return days.tolist()
    return keys.tolist()
