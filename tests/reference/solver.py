"""The reference solution: the degree is raised, and rough pieces are cut, until the factors stand still."""

from dataclasses import dataclass

import numpy as np

from reference.frame import Frame
from reference.system import System

TERMS = (7, 10, 13, 16, 19, 22, 26)


@dataclass
class Solution:
    """`errors` is each factor's relative change in the last refinement, from `coarser` to `system`.

    `ambiguity` is its change when other constraints of a redundant set take the force: the theory leaves that open.
    It is infinite if they leave a member's shear or torque open too.
    """

    factors: np.ndarray
    errors: np.ndarray
    ambiguity: np.ndarray
    system: System
    coarser: System


def solve(model, modes=None, tolerance=1e-5, most_unknowns=1500, ladder=TERMS):
    """Raises Mechanism, PastCritical or Unresolved. The errors exceed `tolerance` if the unknowns run out."""
    modes = modes or model.get("analysis", {}).get("modes", 3)
    system, cuts, solution = System(Frame(model, ladder[0])), [], None
    factors, vectors = system.buckle(modes)
    ambiguity = _ambiguity(system, factors, modes)
    if len(factors) and factors[-1] > 0.9 * system.limit:
        cuts += _graded(system)
    for terms in ladder[1:]:
        if solution:
            if solution.errors.max(initial=0) < tolerance:
                break
            cuts += _cuts(system, vectors, tolerance)
        frame = Frame(model, terms, cuts)
        if solution and frame.size > most_unknowns:
            break
        coarser, before, system = system, factors, System(frame)
        factors, vectors = system.buckle(modes)
        if len(factors) != len(ambiguity):
            ambiguity = _ambiguity(system, factors, modes)
        solution = Solution(factors, _change(factors, before), ambiguity, system, coarser)
    return solution


def _ambiguity(system, factors, modes):
    for bar, forces in system.self_stress().forces.items():
        open_at = np.abs(forces[:, 1:4] / [1, 1, system.span]).max(1) > system.noise
        if (open_at.reshape(len(bar.half), -1).sum(1) > 2).any():  # a concentrated force shows at a piece's end alone
            return np.full(len(factors), np.inf)
    return _change(factors, System(system.frame, backwards=True).buckle(modes)[0] if system.redundant else factors)


def _cuts(system, vectors, tolerance):
    """Two cuts in each of the roughest pieces."""
    cuts = set()
    for q in vectors:
        roughness = {name: bar.roughness(q) for name, bar in system.frame.bars.items()}
        enough = max(tolerance, 0.2 * max(map(max, roughness.values())))
        for name, bar in system.frame.bars.items():
            rough = np.flatnonzero(roughness[name] > enough)
            cuts |= {(name, bar.cuts[i] + bar.half[i] * part) for i in rough for part in (0.5, 1.5)}
    return sorted(cuts)


def _graded(system):
    """Ever shorter pieces where the stiffness against twist vanishes: modes just under that limit hide there."""
    name, x = system.softest
    bar = system.frame.bars[name]
    steps = bar.line.length / 6.0 ** np.arange(1, 5)
    return [
        (name, at)
        for at in np.r_[x - steps, x + steps]
        if 0 < at < bar.line.length and np.abs(bar.cuts - at).min() > steps[-1] / 2
    ]


def _change(factors, others):
    return np.abs(np.r_[others, np.full(len(factors), np.inf)][: len(factors)] / factors - 1)
