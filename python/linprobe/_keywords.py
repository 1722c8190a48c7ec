"""Passes a function's keyword arguments to the native module, which parses them."""

from collections.abc import Mapping
from typing import Any, SupportsFloat, TypeAlias

Number: TypeAlias = SupportsFloat | str
"""A number, or its text as the command accepts it, such as "1M", "4KiB" or "7/8"."""

Copies: TypeAlias = int | str | Mapping[int, float]
"""How often each key is stored: 3, or shares of the distinct keys such as {1: 0.5, 8: 0.5}."""


def keywords(arguments: dict[str, Any], *others: str) -> dict[str, Any]:
    """The fields of a request: `locals()` on entry to a function, less the names in `others`."""
    fields = {name: value for name, value in arguments.items() if name not in others}
    if isinstance(shares := fields.get("copies"), Mapping):
        fields["copies"] = ",".join(f"{copies}:{share}" for copies, share in shares.items())
    return fields
