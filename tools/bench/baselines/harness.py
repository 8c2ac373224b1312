"""The Python side of the benchmark: a request on standard input, a measurement on standard output."""

import json
import sys
from time import perf_counter
from typing import Any, Callable

import numpy as np


def serve(compute: Callable[[Any], np.ndarray], prepare: Callable[[dict[str, Any]], Any] = dict) -> None:
    """Times `compute(prepare(input))`, without `prepare`, by the rule of `src/timing.ts`, and prints the best time and the values."""
    request = json.load(sys.stdin)
    rule = request["repetition"]
    prepared = prepare(request["input"])
    times: list[float] = []
    while True:
        start = perf_counter()
        values = compute(prepared)
        times.append(perf_counter() - start)
        spent = sum(times)
        if spent >= rule["seconds"] and (len(times) >= rule["calls"] or spent >= rule["limitSeconds"]):
            break
    json.dump({"seconds": min(times), "values": values.tolist()}, sys.stdout, allow_nan=False)
