"""Reads a hash file as a mapping."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from typing import Any, Self, TypeAlias

from . import _keys, _native, _views
from ._keywords import Number, keywords
from ._locations import PathOrUrl, absolute, header_pairs, location
from ._threads import in_thread

Bytes: TypeAlias = bytes | bytearray | memoryview | str
"""A key or a value. A `str` is encoded as UTF-8."""


class HashFile(_native.File, Mapping[bytes, bytes]):
    """A read-only mapping from bytes to bytes, at a path or an http://, https:// or s3:// URL.

    A `str` key is encoded as UTF-8. Threads and forked processes may share the object. A pickle
    holds the absolute path or the whole URL, and any headers. Loading it opens the file that is
    there at that time.

    Every read is checked, so damage raises `DamagedFileError` and never gives a wrong answer.

    cache_size: the memory for caching pages that have been read: "64MiB" by default, or 0 for none.
    mmap: map a local file into memory, which is faster if it is larger than the cache. While it is
        open, no process may modify it in place or truncate it, as `cp` and `open(path, "wb")` do.
        That can give wrong values or kill the interpreter. Replacing it with `build`, `merge` or a
        rename is safe.
    endpoint: the server for s3:// URLs, instead of Amazon S3.
    instance_credentials: if no S3 keys are configured, use the role of this cloud machine.
    headers: HTTP headers to send, such as `{"Authorization": "Bearer ..."}`. They never appear in
        a message, and are not sent to another host after a redirect.
    requests: the maximum number of concurrent requests, 32 by default.
    timeout: the seconds that a server may stall before a request is retried, 10 by default.

    >>> _ = linprobe.build("capitals.lp", {"Peru": "Lima", "Togo": "Lomé"})
    >>> with linprobe.HashFile("capitals.lp") as capitals:
    ...     capitals["Togo"].decode(), b"Peru" in capitals, len(capitals)
    ('Lomé', True, 2)
    """

    _arguments: tuple[str, dict[str, Any]]

    def __new__(
        cls,
        file: PathOrUrl,
        *,
        mmap: bool = False,
        cache_size: Number | None = None,
        endpoint: str | None = None,
        instance_credentials: bool = False,
        headers: Mapping[str, str] | None = None,
        requests: Number | None = None,
        timeout: Number | None = None,
    ) -> Self:
        settings = keywords(locals(), "cls", "__class__", "file", "mmap", "headers")
        name, pairs = location(file), header_pairs(headers)
        self = super().__new__(cls, name, settings, pairs, bool(mmap))
        self._arguments = absolute(name), {"mmap": mmap, "headers": dict(pairs), **settings}
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened, (type(self), *self._arguments)

    def get_all(self, key: Bytes) -> list[bytes]:
        """Returns all the values of `key`, in the order added. See `duplicates="all"` in `build`.

        >>> _ = linprobe.build("ports.lp", [("http", "80"), ("http", "8080")], duplicates="all")
        >>> linprobe.HashFile("ports.lp").get_all("http")
        [b'80', b'8080']
        """
        return self._get_all(key)

    def get_many(self, keys: Iterable[Bytes]) -> list[bytes | None]:
        """Returns the value of each of `keys`, or `None`. At a URL, the requests are concurrent.

        `keys` may also be an Arrow or NumPy array, or a pandas or Polars series.

        >>> digits.get_many(["two", "none", b"one"])
        [b'2', None, b'1']
        """
        return self._get_many(_keys.prepared(keys, []))

    async def get_async(self, key: Bytes, /, default: bytes | None = None) -> bytes | None:
        """Like `get`, but it never blocks the event loop.

        >>> asyncio.run(digits.get_async("one"))
        b'1'
        """
        return await in_thread(lambda: self.get(key, default))

    async def get_many_async(self, keys: Iterable[Bytes]) -> list[bytes | None]:
        """Like `get_many`, but it never blocks the event loop. Cancelling it stops its requests.

        >>> asyncio.run(digits.get_many_async(["two", "none"]))
        [b'2', None]
        """
        return await in_thread(lambda: self.get_many(keys))

    def is_stale(self) -> bool:
        """Returns whether the file has been replaced or deleted since it was opened.

        This reads only the header of the file that is there now, so it is cheap to call on a timer.

        >>> _ = linprobe.build("digits.lp", {"one": "I"})
        >>> digits.is_stale(), digits["one"]
        (True, b'1')
        """
        return self._is_stale()

    def reopen(self) -> Self:
        """Switches to the file that is now at the same path or URL, and returns this object.

        Lookups in other threads use either the old file or the new one. If the new file cannot be
        opened, an error is raised and the old one stays open.

        >>> _ = linprobe.build("digits.lp", {"one": "I"})
        >>> digits.reopen()["one"], digits.is_stale()
        (b'I', False)
        """
        self._reopen()
        return self

    def __iter__(self) -> Iterator[bytes]:
        return (key for key, _ in _views.pairs(self))

    def items(self) -> ItemsView[bytes, bytes]:
        """Each key with its first value, in the order of their hashes. The file is read once.

        >>> sorted(digits.items())
        [(b'one', b'1'), (b'two', b'2')]
        """
        return _views.Items(self)

    def values(self) -> ValuesView[bytes]:
        """The first value of each key, in the same order as `items`.

        >>> sorted(digits.values())
        [b'1', b'2']
        """
        return _views.Values(self)

    def close(self) -> None:
        """Closes the file, as the end of a `with` block does. Lookups then raise `ValueError`.

        >>> digits.close()
        >>> digits
        <closed HashFile>
        """
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        try:
            keys = "1 key" if len(self) == 1 else f"{len(self):,} keys"
            return f"<{type(self).__name__} {self._name()} of {keys}>"
        except ValueError:
            return f"<closed {type(self).__name__}>"


def _opened(kind: type[HashFile], file: str, keywords: dict[str, Any]) -> HashFile:
    return kind(file, **keywords)
