"""How many threads BLAS may use.

NumPy and SciPy each bring a pool, and over many small products the threads only spin against each other, the more so on
a busy machine. So an analysis runs on one thread, and takes back those that it had for the products that are large
enough to gain.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from time import perf_counter
from typing import Any

from threadpoolctl import ThreadpoolController

LARGE = 3e10  # floating-point operations in one factorisation
_LARGE_PRODUCT = 1e7  # multiplications
_PATIENCE = 0.005  # seconds that threads may lose
_RETRIAL = 0.02  # of the time on one thread, which may be lost on trying them again
_AT_LOADING = "OPENBLAS_NUM_THREADS"
_allowed: ContextVar[int] = ContextVar("threads", default=0)


@contextmanager
def one_thread() -> Iterator[None]:
    """A context for an analysis.

    Only a library that is loaded can be limited. SciPy's may be loaded inside, and then obeys the environment.
    """
    if _allowed.get():
        yield
        return
    counts = {pool.filepath: pool.get_num_threads() for pool in _pools().lib_controllers}
    allowed, before = min(counts.values(), default=1), os.environ.get(_AT_LOADING)
    token = _allowed.set(allowed)
    if limited := max(counts.values(), default=1) > 1:
        os.environ[_AT_LOADING] = "1"
        for pool in _pools().lib_controllers:  # `limit` takes a few percent of a small analysis
            pool.set_num_threads(1)
    try:
        yield
    finally:
        _allowed.reset(token)
        if limited:
            if before is None:
                os.environ.pop(_AT_LOADING, None)
            else:
                os.environ[_AT_LOADING] = before
            for pool in _pools().lib_controllers:
                pool.set_num_threads(counts.get(pool.filepath, allowed))


def threads_for(gains: bool) -> AbstractContextManager[Any]:
    """A context, inside that one, for work that `gains` from threads."""
    return _allowed_threads() if gains and _allowed.get() > 1 else nullcontext()


@contextmanager
def _allowed_threads() -> Iterator[None]:
    for pool in _pools().lib_controllers:
        pool.set_num_threads(_allowed.get())
    try:
        yield
    finally:
        for pool in _pools().lib_controllers:
            pool.set_num_threads(1)


class ThreadTrial:
    """Gives threads to the large products of one factorisation for as long as the clock shows that they gain.

    They wait for one another by spinning, so they lose wherever another program is using one of the cores.
    """

    def __init__(self) -> None:
        self._pace = 0.0
        """Seconds for a multiplication on one thread, from the first large product."""
        self._saved = _PATIENCE

    def product(self, multiplications: float) -> AbstractContextManager[Any]:
        """A context for one of this size."""
        return self._timed(multiplications) if multiplications > _LARGE_PRODUCT else nullcontext()

    @contextmanager
    def _timed(self, multiplications: float) -> Iterator[None]:
        threaded, start = bool(self._pace) and self._saved > 0, perf_counter()
        with threads_for(threaded):
            yield
        taken = perf_counter() - start
        self._pace = self._pace or taken / multiplications
        self._saved += self._pace * multiplications - taken if threaded else _RETRIAL * taken


@contextmanager
def no_threads_for(others: bool) -> Iterator[None]:
    """A context in which no work gets threads, if `others` are using the cores."""
    token = _allowed.set(1 if others else _allowed.get())
    try:
        yield
    finally:
        _allowed.reset(token)


def _pools() -> Any:
    return _loaded("scipy.linalg" in sys.modules, "scipy.special" in sys.modules)


@cache
def _loaded(*imported: bool) -> Any:
    """The libraries now loaded. The arguments only keep the answers apart."""
    return ThreadpoolController().select(user_api="blas")
