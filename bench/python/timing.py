"""Times several pieces of work side by side."""

import time
from collections.abc import Callable, Mapping


def least_seconds(works: Mapping[str, Callable[[], object]], rounds: int = 7) -> dict[str, float]:
    """They take turns, so that a slow spell of the machine falls on all alike."""
    least = dict.fromkeys(works, float("inf"))
    for _ in range(rounds):
        for name, work in works.items():
            start = time.perf_counter()
            work()
            least[name] = min(least[name], time.perf_counter() - start)
    return least
