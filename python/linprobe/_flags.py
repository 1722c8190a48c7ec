"""Keywords as the command's flags, which the native half reads as the command does."""

import os
from collections.abc import Iterable, Iterator
from decimal import Decimal
from numbers import Real
from typing import TypeAlias

Place: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
"""A path, or a URL as a `str`."""

_SWITCHES = {"force", "instance_credentials"}


def flags(**keywords: object) -> list[str]:
    return [flag for name, value in keywords.items() for flag in _flags_of(name, value)]


def place(file: Place) -> str:
    name = os.fsdecode(file)
    if "\0" in name:
        raise ValueError("a file's name cannot hold a null character")
    return name


def _flags_of(name: str, value: object) -> Iterator[str]:
    flag = "--" + name.replace("_", "-")
    if name in _SWITCHES:
        if value not in (True, False):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        if value:
            yield flag
    elif isinstance(value, str | Real | Decimal) and not isinstance(value, bool):
        yield f"{flag}={value}"
    elif isinstance(value, Iterable) and not isinstance(value, bytes | bytearray | dict):
        yield from (flag for each in value for flag in _flags_of(name, each))
    elif value is not None:
        raise TypeError(f"{name} must be a number or a str, not {type(value).__name__}")
