"""Reading a hash file."""

import os
from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from typing import Any, Self, TypeAlias

from . import _native
from ._flags import Place, flags, place
from ._keywords import Number

Bytes: TypeAlias = bytes | bytearray | memoryview | str
"""A key or a value. Text stands for its UTF-8."""


class HashFile(_native.File, Mapping[bytes, bytes]):
    """A read-only mapping from bytes to bytes, at a path or an http://, https:// or s3:// URL.

    A `str` key stands for its UTF-8. Threads and forked processes may share it. A pickle holds the
    absolute path or the whole URL, and opens whatever is there when it is loaded.

    Every read is checked, so damage raises `DamagedFileError` and never gives a wrong answer.

    `mmap=True` is several times as fast, on one condition: while the file is open, no process may
    change it in place or cut it short, as `cp` and `open(path, "wb")` do. That can give wrong
    values or kill the interpreter. Replacing it by `build`, `merge` or a rename is safe.

    The other keywords are for URLs, and are the command's flags.

    >>> _ = linprobe.build("capitals.lp", {"Peru": "Lima", "Togo": "Lomé"})
    >>> with linprobe.HashFile("capitals.lp") as capitals:
    ...     capitals["Togo"].decode(), b"Peru" in capitals, len(capitals)
    ('Lomé', True, 2)
    """

    _arguments: tuple[str, dict[str, Any]]

    def __new__(
        cls,
        file: Place,
        *,
        mmap: bool = False,
        endpoint: str | None = None,
        instance_credentials: bool = False,
        requests: Number | None = None,
        timeout: Number | None = None,
    ) -> Self:
        network = dict(
            endpoint=endpoint,
            instance_credentials=instance_credentials,
            requests=requests,
            timeout=timeout,
        )
        name = place(file)
        self = super().__new__(cls, name, flags(**network), bool(mmap))
        whole = name if "://" in name or os.path.isabs(name) else os.path.join(os.getcwd(), name)
        self._arguments = whole, {"mmap": mmap, **network}
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _opened, (type(self), *self._arguments)

    def get_all(self, key: Bytes) -> list[bytes]:
        """Every value of `key` in the order added, in a file built with `duplicates="all"`.

        >>> _ = linprobe.build("ports.lp", [("http", "80"), ("http", "8080")], duplicates="all")
        >>> linprobe.HashFile("ports.lp").get_all("http")
        [b'80', b'8080']
        """
        return self._get_all(key)

    def get_many(self, keys: Iterable[Bytes]) -> list[bytes | None]:
        """The value of each of `keys`, or `None`. At a URL, many requests are under way at once.

        >>> digits.get_many(["two", "none", b"one"])
        [b'2', None, b'1']
        """
        return self._get_many(keys)

    def _pairs(self) -> Iterator[tuple[bytes, bytes]]:
        records = self._records()
        while (batch := records.next_batch()) is not None:
            yield from batch

    def __iter__(self) -> Iterator[bytes]:
        return (key for key, _ in self._pairs())

    def items(self) -> ItemsView[bytes, bytes]:
        """Each key with its first value, in the order of their hashes. The file is read once.

        >>> sorted(digits.items())
        [(b'one', b'1'), (b'two', b'2')]
        """
        return _Items(self)

    def values(self) -> ValuesView[bytes]:
        """The values of `items`.

        >>> sorted(digits.values())
        [b'1', b'2']
        """
        return _Values(self)

    def close(self) -> None:
        """Lets go of the file, as the end of a `with` block does. Lookups then raise `ValueError`.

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


# Those of `Mapping` would look each key up, which at a URL is a request each.
class _Items(ItemsView[bytes, bytes]):
    _mapping: HashFile

    def __iter__(self) -> Iterator[tuple[bytes, bytes]]:
        return self._mapping._pairs()


class _Values(ValuesView[bytes]):
    _mapping: HashFile

    def __iter__(self) -> Iterator[bytes]:
        return (value for _, value in self._mapping._pairs())

    def __contains__(self, value: object) -> bool:
        return any(value == own for own in self)
