"""How many threads BLAS may use.

NumPy and SciPy each bring a pool, and over many small products the two only spin against each other. So an analysis
runs on one thread, and takes back those that it had for a factorisation that is large enough to gain.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from typing import Any

LARGE = 3e10  # floating-point operations in one factorisation
_SPARSE = 30  # members from which a model is surely solved with SciPy
_allowed: ContextVar[int] = ContextVar("threads", default=0)


def one_thread(members: int) -> AbstractContextManager[Any]:
    """A context for the analysis of a model of this size."""
    return _limited() if members > _SPARSE else nullcontext()


def threads_for(operations: float) -> AbstractContextManager[Any]:
    """A context, inside that one, for a factorisation of this size or a solution with it."""
    return _pools().limit(limits=_allowed.get()) if operations > LARGE and _allowed.get() > 1 else nullcontext()


@contextmanager
def _limited() -> Iterator[None]:
    token = _allowed.set(_allowed.get() or min((pool["num_threads"] for pool in _pools().info()), default=1))
    try:
        with _pools().limit(limits=1):
            yield
    finally:
        _allowed.reset(token)


@cache
def _pools() -> Any:
    import scipy.linalg  # noqa: F401  (only a library that is loaded can be limited)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
