"""The GIL, Ctrl-C, and other threads and processes."""

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import stokeslab

ENDLESS = {
    "medium": {"thickness": 1e10, "epsilon": 1e-10},
    "numerics": {"solver": "lambda", "stoppingRule": "residual", "tolerance": 1e-12, "maxIterations": 100000},
}


def test_another_thread_runs_during_a_solve():
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    stokeslab.solve({})
    interval = sys.getswitchinterval()
    # Python then takes the GIL from nobody, so the other thread runs only if the solve gives it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        assert not ran
        stokeslab.solve({"medium": {"kind": "atmosphere"}})
        assert ran
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("threads", ["1", "2"])
def test_ctrl_c_stops_the_call_and_its_work(script, threads):
    code = f"""
import os, signal, threading, time, stokeslab
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    stokeslab.solve({ENDLESS})
except KeyboardInterrupt:
    print("interrupted")
for attempt in range(20):
    before = time.process_time()
    time.sleep(0.2)
    if time.process_time() - before < 0.01:
        print("idle")
        break
print(stokeslab.solve({{}}).converged)
"""
    assert script(code, variables={"RAYON_NUM_THREADS": threads}).split() == ["interrupted", "idle", "True"]


def test_what_a_callback_raises_ends_the_call():
    heard = []

    def enough(progress):
        heard.append(progress.iteration)
        if progress.iteration == 3:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        stokeslab.solve(ENDLESS, on_progress=enough)
    assert heard == [0, 1, 2, 3]


def test_calls_from_many_threads_give_the_bits_of_single_ones():
    problems = [{"medium": {"thickness": 10.0**power}} for power in range(8)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(stokeslab.solve, problems))
    for problem, result in zip(problems, together, strict=True):
        assert np.array_equal(result.rays[0].q, stokeslab.solve(problem).rays[0].q)


def test_a_long_call_does_not_hold_up_another():
    def meanwhile(_progress):
        raise StopIteration(stokeslab.solve({}).converged)

    with pytest.raises(StopIteration, match="True"):
        stokeslab.solve(ENDLESS, on_progress=meanwhile)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork")
def test_a_forked_process_solves_after_its_parent_has(script):
    code = """
import multiprocessing, stokeslab
own = stokeslab.solve({})
with multiprocessing.get_context("fork").Pool(1) as pool:
    print((pool.apply_async(stokeslab.solve, [{}]).get(60).rays[0].q == own.rays[0].q).all())
"""
    assert script(code) == "True"


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
def test_openmps_variable_limits_the_threads(script, monkeypatch):
    monkeypatch.delenv("RAYON_NUM_THREADS", raising=False)
    code = """
import os, stokeslab
before = len(os.listdir("/proc/self/task"))
stokeslab.solve({})
print(len(os.listdir("/proc/self/task")) - before)
"""
    assert script(code, variables={"OMP_NUM_THREADS": "5"}) == "5"
