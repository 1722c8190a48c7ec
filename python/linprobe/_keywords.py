"""Passes a function's keyword arguments to the native module, which parses them."""

from typing import Any, SupportsFloat, TypeAlias

Number: TypeAlias = SupportsFloat | str
"""A number, or its text as the command accepts it, such as "1M", "4KiB" or "7/8"."""


def keywords(arguments: dict[str, Any], *others: str) -> dict[str, Any]:
    """The fields of a request: `locals()` on entry to a function, less the names in `others`."""
    return {name: value for name, value in arguments.items() if name not in others}
