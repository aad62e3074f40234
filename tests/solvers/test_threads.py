"""BLAS runs on one thread in an analysis, whenever it is loaded, but for large products that gain from more."""

import os
import subprocess
import sys
from contextlib import contextmanager

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from warpbeam.solvers import threads

PROGRAM = """
import os, numpy
from threadpoolctl import threadpool_info
from warpbeam.solvers.threads import one_thread

def threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

before = threads()
with one_thread():
    import scipy.linalg
    assert threads() <= {1}, threads()
assert threads() == before, (before, threads())
assert "OPENBLAS_NUM_THREADS" not in os.environ
"""


@pytest.mark.slow
def test_a_library_that_is_loaded_inside_is_limited_and_then_freed():
    unlimited = {name: value for name, value in os.environ.items() if not name.endswith("_NUM_THREADS")}
    done = subprocess.run([sys.executable, "-c", PROGRAM], env=unlimited, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def counts():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.mark.skipif(not counts(), reason="the threads of this BLAS cannot be set")
def test_a_large_product_has_the_threads_and_gives_them_back():
    with threadpool_limits(2), threads.one_thread():
        trial, seen = threads.ThreadTrial(), []
        for multiplications in (1e3, 1e9, 1e9, 1e3):
            with trial.product(multiplications):
                seen.append(counts())
        assert seen == [{1}, {1}, {2}, {1}]


@pytest.mark.parametrize(("with_threads", "least", "most"), [(0.6, 199, 199), (3.0, 2, 4)], ids=["idle", "busy"])
def test_threads_are_kept_only_while_they_gain(monkeypatch, with_threads, least, most):
    """On a mock clock, by which a product takes 10 ms on one thread."""
    clock, given = [0.0], []

    @contextmanager
    def threads_for(gains):
        yield
        given.append(gains)
        clock[0] += 0.01 * (with_threads if gains else 1.0)

    monkeypatch.setattr(threads, "threads_for", threads_for)
    monkeypatch.setattr(threads, "perf_counter", lambda: clock[0])
    trial = threads.ThreadTrial()
    for _ in range(200):
        with trial.product(1e9):
            pass
    assert least <= sum(given) <= most
