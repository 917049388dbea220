"""Timing for the Python benchmarks."""

import time


def best_seconds(work, repeats=3):
    """The least time of several runs, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result
