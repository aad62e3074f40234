"""Keeping BLAS to one thread.

NumPy and SciPy each bring a pool of threads, and the two spin against each other over the many small products here.
"""

from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

_WORTH_IT = 30  # members from which a model is surely solved with SciPy


def one_thread(members: int) -> AbstractContextManager[Any]:
    """A context for the analysis of a model of this size."""
    return _pools().limit(limits=1, user_api="blas") if members > _WORTH_IT else nullcontext()


@cache
def _pools() -> Any:
    import scipy.linalg  # noqa: F401  (only a library that is loaded can be limited)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
