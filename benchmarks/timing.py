"""How the benchmarks time a job, and how they choose an order for it."""

import time
from collections.abc import Callable, Sequence

import numpy as np


def cpu_seconds(job: Callable[[], object], repeats: int = 5) -> float:
    """The least CPU time of a few calls."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def lowest_order(
    run: Callable[[int], Sequence[float]], exact: Sequence[float], error: float
) -> int | None:
    """The first order within the error whose next is too: one alone may cross zero by luck."""
    within = False
    for order in range(3, 11):
        before, within = within, bool(np.abs(np.divide(run(order), exact) - 1).max() <= error)
        if before and within:
            return order - 1
    return None
