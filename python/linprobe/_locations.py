"""Checks the paths, URLs and request headers that name and reach a hash file."""

import os
from collections.abc import Mapping
from typing import TypeAlias

PathOrUrl: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
"""A path, or a URL as a `str`."""


def location(file: PathOrUrl) -> str:
    name = os.fsdecode(file)
    if "\0" in name:
        raise ValueError("a file's name cannot hold a null character")
    return name


def absolute(name: str) -> str:
    """A name that means the same in another process."""
    return name if "://" in name or os.path.isabs(name) else os.path.join(os.getcwd(), name)


def header_pairs(headers: Mapping[str, str] | None) -> list[tuple[str, str]]:
    """A header may be secret, so no error quotes one."""
    if headers is None:
        return []
    if not isinstance(headers, Mapping):
        raise TypeError(f"headers must be a mapping, not {type(headers).__name__}")
    pairs = list(headers.items())
    if not all(isinstance(text, str) for pair in pairs for text in pair):
        raise TypeError("the names and values in headers must be str")
    return pairs
