"""Keywords as the command's flags, which the native half reads as the command does."""

import os
from collections.abc import Iterable, Iterator
from decimal import Decimal
from numbers import Real
from typing import SupportsFloat, TypeAlias

Number: TypeAlias = SupportsFloat | str
"""A number, or one as the command takes it, such as "1M", "4KiB" or "7/8"."""

Place: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
"""A path, or a URL as a `str`."""

_SWITCHES = {"distinct", "force", "instance_credentials", "no_wrap", "stop_early"}


def flags(**keywords: object) -> list[str]:
    return [flag for name, value in keywords.items() for flag in _flags_of(name, value)]


def positional(name: str, value: object) -> list[str]:
    """To come after every flag."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return ["--", value]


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
