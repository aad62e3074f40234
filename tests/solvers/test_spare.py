"""Memory is passed from one factorisation to the next."""

import weakref

import numpy as np

from warpbeam.solvers.spare import Spare


def test_used_memory_is_given_once_and_as_zeros():
    spare, used = Spare(lasting=True), np.ones(5)
    spare.put_by([used])
    assert spare.zeros(4) is not used
    assert spare.zeros(5) is used and not used.any()
    assert spare.zeros(5) is not used


def test_the_largest_are_kept_only_during_a_series():
    spare = Spare(lasting=False)

    def put_by():
        spare.put_by([array := np.ones(5)])
        return weakref.ref(array)

    assert put_by()() is None
    with spare.series():
        kept = put_by()
        assert kept() is not None
    assert kept() is None and put_by()() is None
