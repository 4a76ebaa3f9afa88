"""Solves the problem on standard input many times. Prints the seconds of each whole call, and of the solve in it."""

import json
import sys
import time
from typing import Any
from unittest.mock import patch

import numpy as np
import stokeslab
from stokeslab import _engine

CALLS = 31


def main() -> None:
    problem = json.load(sys.stdin)
    if wavelengths := problem.get("output", {}).get("airWavelengths"):
        problem["output"]["airWavelengths"] = np.array(wavelengths)
    native, calls = _engine.solve, []

    def noting_seconds(*arguments: Any) -> dict[str, Any]:
        answer = native(*arguments)
        calls.append({"solve": answer["seconds"]})
        return answer

    with patch.object(_engine, "solve", noting_seconds):
        for _ in range(CALLS):
            start = time.perf_counter()
            result = stokeslab.solve(problem)
            calls[-1]["whole"] = time.perf_counter() - start
            # Freeing it is no part of this call, nor of the next.
            del result
    print(json.dumps(calls))


if __name__ == "__main__":
    main()
