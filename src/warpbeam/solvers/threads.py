"""How many threads BLAS may use.

NumPy and SciPy each bring a pool, and over many small products the threads only spin against each other, the more so on
a busy machine. So an analysis runs on one thread, and takes back those that it had for a factorisation that is large
enough to gain.
"""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController

LARGE = 3e10  # floating-point operations in one factorisation
_SPARSE = 30  # members from which a model is surely solved with SciPy
_allowed: ContextVar[int] = ContextVar("threads", default=0)


@contextmanager
def one_thread(members: int) -> Iterator[None]:
    """A context for the analysis of a model of this size."""
    if members > _SPARSE:
        import scipy.linalg  # noqa: F401  (only a library that is loaded can be limited)

    pools = [(pool, pool.get_num_threads()) for pool in _pools("scipy.linalg" in sys.modules).lib_controllers]
    token = _allowed.set(_allowed.get() or min((count for _, count in pools), default=1))
    for pool, _ in pools:  # `limit` takes a few percent of a small analysis
        pool.set_num_threads(1)
    try:
        yield
    finally:
        _allowed.reset(token)
        for pool, count in pools:
            pool.set_num_threads(count)


def threads_for(operations: float) -> AbstractContextManager[Any]:
    """A context, inside that one, for a factorisation of this size or a solution with it."""
    return _pools(True).limit(limits=_allowed.get()) if operations > LARGE and _allowed.get() > 1 else nullcontext()


@cache
def _pools(with_scipy: bool) -> Any:
    """The libraries now loaded; the argument only keeps the two answers apart."""
    return ThreadpoolController().select(user_api="blas")
