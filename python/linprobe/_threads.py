"""Runs a blocking call for an event loop, on a thread, and stops it if the caller is cancelled."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from . import _native

_Result = TypeVar("_Result")


@cache
def _pool() -> ThreadPoolExecutor:
    """The loop's own pool has so few threads that it would limit the requests in flight."""
    return ThreadPoolExecutor(64, thread_name_prefix="linprobe")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


async def in_thread(call: Callable[[], _Result]) -> _Result:
    # Importing it takes longer than importing the rest of this package.
    import asyncio

    cancellation = _native.Cancellation()
    try:
        return await asyncio.get_running_loop().run_in_executor(_pool(), cancellation.run, call)
    finally:
        cancellation.cancel()
