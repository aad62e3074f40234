"""Many combinations: summed load cases, starts from neighbours, stored solutions, and worker processes."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from reference.simple import (
    CLAMP,
    EULER,
    FORKS,
    IP2,
    PUSH,
    SAGGING,
    L,
    beam,
    buckle,
    critical_moment,
    drawn_through,
    member,
    on,
)

import warpbeam
from warpbeam.analysis.combinations import cores, runs, workers
from warpbeam.errors import AnalysisError, ModelError
from warpbeam.fem.refinement.meshes import Meshes
from warpbeam.structure import resolve

MOMENT = critical_moment()
TORSIONAL = MOMENT**2 / EULER / IP2


def beam_column(members=1, count=12):
    """Axial force and uniform moment in proportions that go round a half circle."""
    loads = [PUSH | {"case": "N"}, *(load | {"case": "M"} for load in SAGGING)]
    angles = np.linspace(-1.5, 1.5, count)
    combinations = {f"c{i}": {"N": EULER * np.cos(a), "M": MOMENT * np.sin(a)} for i, a in enumerate(angles)}
    model = drawn_through(beam(loads=loads), np.linspace([0, 0, 0], [L, 0, 0], members + 1))
    return model | {"combinations": combinations, "analysis": {"deflection": False}}


def exact(N, M):
    """Timoshenko's (λ M)² = ip² (Pz − λ N)(Pt − λ N)."""
    roots = np.roots([IP2 * N**2 - M**2, -IP2 * N * (EULER + TORSIONAL), IP2 * EULER * TORSIONAL])
    return roots[roots > 0].min()


@pytest.fixture(autouse=True)
def default_cores(monkeypatch):
    monkeypatch.delenv("WARPBEAM_JOBS", raising=False)


@pytest.fixture
def shared_out(monkeypatch):
    """Starts a worker at once and leaves it all the runs that it will take. Gives the list of those it did."""
    delivered, receive, consider = [], runs._Schedule._receive, runs._Schedule._consider_workers

    def counted(schedule, run, results):
        delivered.append(run)
        receive(schedule, run, results)

    def patient(schedule):
        consider(schedule)
        for feeder in schedule._workers._feeders:
            feeder.join(120)

    monkeypatch.setenv("WARPBEAM_JOBS", "2")
    monkeypatch.setattr(runs, "WORTH_A_WORKER", 1e-9)
    monkeypatch.setattr(runs._Schedule, "_receive", counted)
    monkeypatch.setattr(runs._Schedule, "_consider_workers", patient)
    return delivered


@pytest.mark.parametrize("members", [1, 8, 40], ids=["all values", "some values", "sparse"])
def test_each_combination_has_its_factor_and_its_proof(members):
    model = beam_column(members)
    for name, result in buckle(model, 2).combinations.items():
        assert result.factors[0] == pytest.approx(exact(**model["combinations"][name]), rel=1e-5)
        assert result.proof.count == 1 and result.proof.below == pytest.approx(result.factors[1], rel=1e-6)


def test_a_mode_that_no_neighbour_has_is_found():
    """Two separate columns, of which the second is loaded only now and then, and then more."""
    model = drawn_through(beam(It=2e8), np.linspace([0, 0, 0], [L, 0, 0], 41))
    model["nodes"] |= {"C": [0, 1000, 0], "D": [L, 1000, 0]}
    model["members"]["other"] = {"nodes": ["C", "D"], "section": "s"}
    model["supports"] = [*FORKS, FORKS[0] | {"node": "C"}, FORKS[1] | {"node": "D"}]
    model["loads"] = [PUSH | {"case": "first"}, PUSH | {"node": "D", "case": "second"}]
    second = [0, 0, 0, 1.0001, 0, 0, 3, 0, 0, 0.5]  # the last gives the second mode, not the first
    model["combinations"] = {f"c{i}": {"first": EULER, "second": EULER * share} for i, share in enumerate(second)}
    for share, result in zip(second, buckle(model, 2).combinations.values()):
        expected = sorted([1, 4, *([1 / share, 4 / share] if share else [])])[:2]
        assert result.factors == pytest.approx(expected, rel=1e-5)


def test_crowded_factors_are_found_where_the_neighbours_buckle_elsewhere():
    """Two rows of Euler's columns, 0.01% apart in length, which take turns to be the more loaded."""
    lengths = L * (1 + 1e-4 * np.arange(20))
    model = beam(supports=[], loads=[], It=2e8) | {"nodes": {}, "members": {}}
    for row, case in enumerate(("first", "second")):
        for i, length in enumerate(lengths):
            foot, head = f"{case}{i}", f"{case}{i}'"
            model["nodes"] |= {foot: [0, 1000 * i, 1000 * row], head: [length, 1000 * i, 1000 * row]}
            model["members"][foot] = member(foot, head)
            model["supports"] += [FORKS[0] | {"node": foot}, FORKS[1] | {"node": head}]
            model["loads"].append(PUSH | {"node": head, "case": case})
    shares = [0.5, 2.0, 0.7, 0.6, 1.5, 3.0, 0.9, 1.2, 0.4, 4.0]
    model["combinations"] = {f"c{i}": {"first": EULER, "second": EULER * share} for i, share in enumerate(shares)}
    for share, result in zip(shares, buckle(model, 4).combinations.values(), strict=True):
        assert result.unknowns > 600
        assert result.factors == pytest.approx((L / lengths[::-1][:4]) ** 2 / max(share, 1), rel=1e-5)


def loaded_in_every_way(distortion):
    model = beam(
        supports=[*FORKS, on("50%", point="top", springs={"uy": 300}), on("30%", point="bottom", fix=["uz"])],
        loads=[
            on("all", point="top", force=[0, 0.1, -10], case="spread"),
            on("70%", point="top", force=[0, 0, -2e4], case="point"),
            {"node": "B", "force": [-3e4, 0, 0], "case": "held"},
            {"node": "B", "displacement": {"uz": -5}, "case": "sinks"},
        ],
    )
    model["sections"] = {"s": {"shape": "I", "h": 300, "b": 150, "tf": 10, "tw": 7}}
    model["sections"]["deep"] = model["sections"]["s"] | {"h": 400}
    model["members"]["beam"]["section_end"] = "deep"
    shares = np.random.default_rng(0).uniform(-1, 1, (9, 4)).tolist()
    model["combinations"] = {f"c{i}": dict(zip(("spread", "point", "held", "sinks"), s)) for i, s in enumerate(shares)}
    return model | {"analysis": {"hold": ["held"], "distortion": distortion, "deflection": False}}


@pytest.mark.slow
@pytest.mark.parametrize("distortion", [False, True])
def test_a_combination_among_many_is_as_it_is_alone(distortion):
    model = loaded_in_every_way(distortion)
    together = buckle(model).combinations
    for name in ("c0", "c5", "c8"):
        alone, mode = buckle(model, combination=name).modes[0], together[name].modes[0]
        assert mode.factor == pytest.approx(alone.factor, rel=1e-4)
        assert mode.kind == alone.kind
        assert mode.design.Mcr == pytest.approx(alone.design.Mcr, rel=1e-3)
        assert abs(mode.shape.twist).max() == pytest.approx(abs(alone.shape.twist).max(), rel=0.03)


def test_load_cases_that_cancel_leave_no_factor():
    model = beam_column()
    model["loads"].append({"node": "B", "force": [0.1, 0, 0], "case": "pull"})
    model["combinations"]["none"] = {"N": 0.3, "pull": 3}
    assert buckle(model).combinations["none"].modes == ()


@pytest.mark.parametrize("members", [1, 40])
def test_a_stored_solution_gives_its_matrices_even_after_pickling(members):
    result = pickle.loads(pickle.dumps(buckle(beam_column(members), 4)))
    for one in list(result.combinations.values())[::5]:
        K, _, Kg, vectors = one.matrices()
        assert -(vectors * (K @ vectors)).sum(0) / (vectors * (Kg @ vectors)).sum(0) == pytest.approx(one.factors, 1e-6)


@pytest.mark.slow
def test_a_combination_keeps_little():
    def held_by(count):
        model = beam_column(8, count)
        tracemalloc.start()
        result = buckle(model)
        gc.collect()
        size = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        assert len(result.combinations) == count
        return size

    with cores.on_one_core():
        held_by(10)
        assert (held_by(50) - held_by(10)) / 40 < 20_000  # its stiffness matrix alone has 300,000 bytes


def guyed():
    """A cantilever with a rod to either side, of which the wind leaves now one slack and now the other."""
    model = beam([CLAMP], [PUSH | {"case": "N"}, {"node": "B", "force": [0, 1, 0], "case": "wind"}])
    model["sections"]["rod"] = {"shape": "circle", "d": 12}
    for node, y in (("C", 3000), ("D", -3000)):
        model["nodes"][node] = [0, y, 0]
        model["members"][node] = member(node, "B", "rod", kind="tension_only")
        model["supports"].append({"node": node, "fix": "fixed"})
    return model | {"combinations": {f"c{i}": {"N": 1e4, "wind": (-1) ** i * (1e3 + i)} for i in range(9)}}


@pytest.mark.slow
def test_workers_give_each_combination_its_own_rods(shared_out):
    with cores.on_one_core():
        alone = buckle(guyed())
    shared = buckle(guyed())
    assert len(shared_out) >= 2
    assert shared.to_dict() == alone.to_dict()
    slack = [remark.members for one in shared.combinations.values() for remark in one.remarks if remark.code == "slack"]
    assert slack == [("C",), ("D",)] * 4 + [("C",)]
    shapes = [result.combinations["c7"].modes[0].shape for result in (alone, shared)]
    assert shapes[1].displacement == pytest.approx(shapes[0].displacement, abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("analysis", [warpbeam.buckle, warpbeam.static])
@pytest.mark.parametrize("given", [beam_column(40), loaded_in_every_way(False)], ids=["sparse", "refined"])
def test_workers_give_the_results_of_one_core(shared_out, analysis, given):
    model = warpbeam.Model.from_dict(given)
    with cores.on_one_core():
        alone = analysis(model)
    assert not shared_out
    shared = analysis(model)
    assert len(shared_out) >= 2
    assert shared.to_dict() == alone.to_dict()
    last = [list(result.combinations.values())[-1] for result in (alone, shared)]
    assert last[1]._structure is shared._structure
    twists = [(one.modes[0] if analysis is warpbeam.buckle else one).shape.twist for one in last]
    assert twists[1] == pytest.approx(twists[0], abs=1e-12)


@pytest.mark.slow
def test_the_first_combination_to_fail_is_named_whoever_met_it(shared_out):
    model = beam_column() | {"analysis": {"hold": ["N"]}}
    model["combinations"] = {f"c{i}": {"N": EULER * (2 if i in (6, 11) else 0.5), "M": MOMENT} for i in range(12)}
    with pytest.raises(AnalysisError, match="combination 'c6': the held loads"):
        buckle(model)
    assert shared_out


@pytest.mark.parametrize("start", ["raise SystemExit(1)", "print('not a pickle')"])
def test_the_work_of_a_worker_that_dies_is_done_all_the_same(shared_out, monkeypatch, start):
    monkeypatch.setattr(workers, "_START", start)
    model = beam_column()
    factors = [one.factors[0] for one in buckle(model).combinations.values()]
    assert not shared_out
    assert factors == pytest.approx([exact(**loads) for loads in model["combinations"].values()], rel=1e-5)


def test_a_short_analysis_starts_no_worker(monkeypatch):
    monkeypatch.setattr(runs, "monotonic", partial(next, iter(np.arange(100) / 100)))
    monkeypatch.setattr(workers.Workers, "start", lambda *_: pytest.fail("started"))
    names = [f"c{i}" for i in range(12)]
    structure = resolve(warpbeam.Model.from_dict(beam_column()))
    assert runs.each_combination(structure, names, lambda _, name: name, Meshes(1e-4)) == names


@pytest.mark.parametrize("jobs", ["0", "two", "-1", "1.5"])
def test_a_wrong_number_of_processes_is_refused(monkeypatch, jobs):
    monkeypatch.setenv("WARPBEAM_JOBS", jobs)
    with pytest.raises(ModelError, match="WARPBEAM_JOBS: give the number of processes"):
        buckle(beam_column())


SCRIPT = """
import pickle, sys, time, warpbeam
from warpbeam.analysis.combinations import runs

def start_and_wait(schedule, start=runs._Schedule._consider_workers):  # so that the machine's speed does not matter
    start(schedule)
    time.sleep(120)

runs.WORTH_A_WORKER = 1e-9
runs._Schedule._consider_workers = start_and_wait
runs._Schedule._receive = lambda *_: print("a worker has answered", flush=True)
print("started", flush=True)
try:
    warpbeam.buckle(warpbeam.Model.from_dict(pickle.loads(open("model", "rb").read())))
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl-C to a process group")
def test_an_unguarded_script_runs_once_and_ctrl_c_ends_every_process_quietly(tmp_path):
    Path(tmp_path, "model").write_bytes(pickle.dumps(beam_column(count=1000)))
    Path(tmp_path, "script.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"WARPBEAM_JOBS": "2"},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as script:
        assert [script.stdout.readline(), script.stdout.readline()] == ["started\n", "a worker has answered\n"]
        os.killpg(script.pid, signal.SIGINT)
        printed, errors = script.communicate(timeout=60)
    assert (script.returncode, errors) == (130, "") and "started" not in printed
    with pytest.raises(ProcessLookupError):
        os.killpg(script.pid, 0)
