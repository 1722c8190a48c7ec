"""Reads a data set as a mapping."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from datetime import timedelta
from typing import Any, Self

from . import _keys, _native, _views
from ._keywords import Number, keywords
from ._locations import PathOrUrl, absolute, header_pairs, location
from ._threads import in_thread


def period(value: timedelta | Number | None) -> str | None:
    """Text must have its own unit, and a number is in seconds."""
    if value is None or isinstance(value, str):
        return value
    return f"{value.total_seconds() if isinstance(value, timedelta) else value}s"


class Dataset(_native.Data, Mapping[Any, Any]):
    """A read-only mapping over one version of a data set, in a folder or at a URL.

    If the data set has typed rows, a value is a dict of the columns outside the key, and a key of
    several columns is a tuple. Otherwise keys and values are bytes, as in a `HashFile`.
    `linprobe.dataset` has the functions that write.

    It stays on its version until it is refreshed. Threads and forked processes may share it, and a
    pickle opens the same version. `pyarrow.table(dataset)` and DuckDB read all of it as a table. If
    the version has deltas, the first `len` reads them and looks up each of their keys.

    version: the number of the version to open, instead of the newest.
    refresh_every: refresh in the background at this interval: a timedelta, seconds, or "5m".
    mmap, cache_size, endpoint, instance_credentials, headers, requests, timeout: see `HashFile`.

    >>> _ = linprobe.dataset.build("capitals", {"Peru": "Lima"})
    >>> linprobe.Dataset("capitals")["Peru"], users[1]
    (b'Lima', {'name': 'Ada', 'score': 0.5})
    """

    _arguments: tuple[str, dict[str, Any]]

    def __new__(
        cls,
        dataset: PathOrUrl,
        *,
        version: int | None = None,
        refresh_every: timedelta | Number | None = None,
        mmap: bool = False,
        cache_size: Number | None = None,
        endpoint: str | None = None,
        instance_credentials: bool = False,
        headers: Mapping[str, str] | None = None,
        requests: Number | None = None,
        timeout: Number | None = None,
    ) -> Self:
        settings = keywords(locals(), "cls", "__class__", "dataset", "mmap", "headers")
        settings["refresh_every"] = period(refresh_every)
        return cls._open(location(dataset), {**settings, "mmap": mmap, "headers": headers})

    @classmethod
    def _open(cls, name: str, arguments: dict[str, Any]) -> Self:
        pairs = header_pairs(arguments.get("headers"))
        settings = keywords(arguments, "mmap", "headers")
        self = super().__new__(cls, name, settings, pairs, bool(arguments.get("mmap")))
        self._arguments = absolute(name), {**arguments, "headers": dict(pairs)}
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        name, arguments = self._arguments
        return type(self)._open, (name, {**arguments, "version": self.version})

    @property
    def version(self) -> int:
        """The number of the version that lookups see now.

        >>> users.version
        1
        """
        return self._version()

    def refresh(self) -> bool:
        """Moves to the newest version, and returns whether that is a different one.

        Lookups in other threads go on meanwhile. If an error is raised, the version stays the same.

        >>> _ = linprobe.dataset.update("users", remove=[1])
        >>> 1 in users, users.refresh(), 1 in users
        (True, True, False)
        """
        return self._refresh()

    async def refresh_async(self) -> bool:
        """Like `refresh`, but it never blocks the event loop.

        >>> asyncio.run(users.refresh_async())
        False
        """
        return await in_thread(self.refresh)

    @property
    def refresh_error(self) -> str | None:
        """Why the latest refresh failed, or `None`. Use it to monitor `refresh_every`.

        >>> users.refresh_error is None
        True
        """
        return self._refresh_error()

    def get_many(self, keys: Any) -> list[Any]:
        """Returns the value or the row of each of `keys`, or `None`, all from one version.

        >>> users.get_many([2, 9])
        [{'name': 'Bo', 'score': None}, None]
        """
        return self._get_many(_keys.prepared(keys, self._key()))

    def lookup(
        self, keys: Any, columns: Iterable[str] | None = None, *, found: str | None = None
    ) -> Any:
        """Returns a `pyarrow.Table` with one row for each of `keys`, in order.

        The row of an absent or null key is all nulls. Without PyArrow, the result is an object with
        Arrow's stream interface, which Polars and DuckDB accept.

        keys: a list, a NumPy or Arrow array, a pandas or Polars series, or a table that has the
            key's columns.
        columns: the columns to return. The default is all those outside the key.
        found: the name for an extra boolean column that says whether each key was present.

        >>> users.lookup([2, 9], ["score"], found="known").to_pydict()
        {'score': [None, None], 'known': [True, False]}
        """
        if isinstance(columns, str):
            raise TypeError(f"columns must be a list of names, such as [{columns!r}]")
        names = None if columns is None else list(columns)
        batches = self._lookup(_keys.prepared(keys, self._key()), names, found)
        try:
            import pyarrow
        except ImportError:
            return batches
        return pyarrow.RecordBatchReader.from_stream(batches).read_all()

    async def get_async(self, key: Any, /, default: Any = None) -> Any:
        """Like `get`, but it never blocks the event loop.

        >>> asyncio.run(users.get_async(9, "nobody"))
        'nobody'
        """
        return await in_thread(lambda: self.get(key, default))

    async def get_many_async(self, keys: Any) -> list[Any]:
        """Like `get_many`, but it never blocks the event loop. Cancelling it stops its requests.

        >>> asyncio.run(users.get_many_async([9]))
        [None]
        """
        return await in_thread(lambda: self.get_many(keys))

    async def lookup_async(
        self, keys: Any, columns: Iterable[str] | None = None, *, found: str | None = None
    ) -> Any:
        """Like `lookup`, but it never blocks the event loop. Cancelling it stops its requests.

        >>> asyncio.run(users.lookup_async([1], ["name"])).to_pylist()
        [{'name': 'Ada'}]
        """
        return await in_thread(lambda: self.lookup(keys, columns, found=found))

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._scan()

    def __iter__(self) -> Iterator[Any]:
        return (key for key, _ in _views.pairs(self))

    def items(self) -> ItemsView[Any, Any]:
        """Each key with its value or row, in no useful order. The files are read once.

        >>> sorted(key for key, row in users.items() if row["score"])
        [1]
        """
        return _views.Items(self)

    def values(self) -> ValuesView[Any]:
        """The values or rows, in the same order as `items`.

        >>> sorted(row["name"] for row in users.values())
        ['Ada', 'Bo']
        """
        return _views.Values(self)

    def close(self) -> None:
        """Closes the files, as the end of a `with` block does. Lookups then raise `ValueError`.

        >>> users.close()
        >>> users
        <closed Dataset>
        """
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        try:
            return f"<{type(self).__name__} {self._name()} at version {self.version}>"
        except ValueError:
            return f"<closed {type(self).__name__}>"
