"""`solve`, its arguments and its traces."""

import _thread
import json
import pickle
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import proxlab

HALF_PLANE = "minimize x^2 + y^2 subject to x + y >= 1"


def test_a_trace_has_the_kkt_point_and_every_iterate():
    trace = proxlab.solve(HALF_PLANE, method="barrier", start=np.array([2, 2]), r=np.float32(0.5))
    assert (trace.status, trace.method, trace.variables) == ("converged", "barrier", ["x", "y"])
    assert_allclose([*trace.x, trace.value, *trace.multipliers], [0.5, 0.5, 0.5, 1], atol=1e-6)
    assert trace.iterates.shape == (len(trace.steps), 2)
    # The first subproblem's minimiser (t, t) has 2t(2t - 1) = r.
    assert_allclose(trace.iterates[:2], [[2, 2], [(1 + 3**0.5) / 4] * 2])
    assert_allclose(trace.history("value"), (trace.iterates**2).sum(axis=1))
    assert_allclose(trace.history("r")[:2], [np.nan, 0.5])
    assert trace.conditions["kkt"]
    assert_allclose(pickle.loads(pickle.dumps(trace)).x, trace.x)


def test_the_repr_is_short_and_gives_the_answer():
    lines = repr(proxlab.solve("minimize sum((x - 2)^2), x in R^40 subject to x <= 1")).splitlines()
    assert "converged after" in lines[0]
    assert "[1, 1, 1, 1, 1, ..., 1, 1, 1, 1, 1]" in lines[2]
    assert len(lines) < 12


def test_let_takes_arrays_of_any_usual_kind():
    random = np.random.default_rng(0)
    A, b = random.standard_normal((120, 12)) * 1e-3, random.standard_normal(120) * 1e17
    expected = np.linalg.lstsq(A, b / 1e20, rcond=None)[0]
    for matrix, vector in [(A, b), (sparse.csr_matrix(A), b[:, None]), (A.tolist(), tuple(b))]:
        trace = proxlab.solve("minimize ||Ax - b/s||^2", let={"A": matrix, "b": vector, "s": 1e20})
        assert_allclose(trace.x, expected, rtol=1e-5)


def test_a_lasso_is_a_soft_threshold():
    b = np.array([3.0, -0.2, -2.0])
    by_text = proxlab.solve("minimize ||Ax - b||^2 + ||x||_1", let={"A": np.eye(3), "b": b})
    by_data = proxlab.solve({"lasso": {"M": np.eye(3), "b": b, "alpha": 0.5}})
    assert_allclose([by_text.x, by_data.x], [[2.5, 0, -1.5]] * 2, atol=1e-6)


def test_a_whole_number_in_let_can_be_a_size():
    trace = proxlab.solve("minimize sum_{i=1}^n (x_i - i)^2", let={"n": np.int64(3)})
    assert_allclose(trace.x, [1, 2, 3], atol=1e-6)


@pytest.mark.parametrize("own", ["\nlet a = 2 in [0, 5]", "\na = 2  # mine", " where a = -1e-3", "\n# let a = 2", ""])
def test_let_replaces_the_texts_own_number(own):
    assert_allclose(proxlab.solve("minimize (x - a)^2" + own, let={"a": 3}).x, [3])


def test_let_leaves_a_constraint_that_begins_with_its_name():
    assert_allclose(proxlab.solve("minimize x^2\nb = 2x", let={"b": 3}).x, [1.5], atol=1e-6)


def test_lambda_is_written_with_an_underscore():
    # It minimises x²/2 + λ(x - 1)²/2.
    one_step = {"method": "proximal-point", "start": [1], "max_steps": 1}
    assert_allclose(proxlab.solve("minimize x^2/2", lambda_=3, **one_step).x, [0.75])
    assert_allclose(proxlab.solve("minimize x^2/2", options={"lambda": 3}, **one_step).x, [0.75])


def test_a_scene_may_be_a_dict_or_a_file(tmp_path):
    scene = {"problem": HALF_PLANE, "method": "multipliers", "options": {"max_steps": 2}}
    (tmp_path / "scene.json").write_text(json.dumps(scene), encoding="utf-8-sig")
    for problem in [scene, tmp_path / "scene.json"]:
        assert len(proxlab.solve(problem).steps) == 3
        assert len(proxlab.solve(problem, max_steps=1).steps) == 2


def test_an_error_names_the_users_own_line():
    with pytest.raises(ValueError, match="line 2") as refusal:
        proxlab.solve("minimize a x^2\nsubject to x >= )", let={"a": 1})
    assert isinstance(refusal.value, proxlab.Error)
    assert pickle.loads(pickle.dumps(refusal.value)).line == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"method": "barier"}, "barrier"),
        ({"rr": 1}, "rr"),
        ({"r": float("nan")}, "not finite"),
        ({"r": object()}, "only numbers"),
        ({"start": [1, 2, 3]}, "3 entries"),
        ({"start": [1, np.inf]}, "not finite"),
        ({"start": [1j, 2]}, "real numbers"),
        ({"let": {"A": [[1, 2], [3]]}}, "equal length"),
        ({"let": {"A": np.ones((2, 2, 2))}}, "shape"),
        ({"let": {"a = 1\nx": 1}}, "name"),
        ({"paths": {"mine": []}}, "no iterates"),
        ({"paths": {"mine": np.ones((5, 7))}}, "mine"),
        ({"problem": len}, "A problem is text"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(proxlab.Error, match=cause):
        proxlab.solve(**{"problem": HALF_PLANE, **arguments})


def test_a_path_is_compared_with_the_run():
    settings = {"method": "multipliers", "start": [2, 0]}
    right = proxlab.solve(HALF_PLANE, **settings).iterates
    wrong, overflowing = right.copy(), right.copy()
    wrong[3:] += 0.01
    overflowing[2:] = np.inf
    paths = {"right": right, "single": right.astype(np.float32), "wrong": wrong, "overflowing": overflowing}
    trace = proxlab.solve(HALF_PLANE, paths=paths, **settings)
    assert [path["differs_at"] for path in trace.paths] == [None, None, 3, 2]
    assert "step 3" in repr(trace)


@pytest.mark.parametrize("method", ["BFGS", "L-BFGS-B", "Nelder-Mead", "SLSQP", "trust-constr", "COBYLA"])
def test_a_recorder_is_a_callback_of_scipy(method):
    recorder = proxlab.Recorder([3, 3])
    result = optimize.minimize(lambda x: (x[0] - 1) ** 2 + 4 * x[1] ** 2, [3, 3], method=method, callback=recorder)
    assert_allclose(recorder.iterates[[0, -1]], [[3, 3], result.x], atol=1e-3)
    assert proxlab.solve("minimize (x - 1)^2 + 4y^2", paths=recorder).paths[0]["differs_at"] == 1


def test_a_recorder_copies_a_point_that_is_changed_in_place():
    recorder, x = proxlab.Recorder(), np.ones(2)
    for _ in range(2):
        recorder(x)
        x /= 2
    assert_allclose(recorder, [[1, 1], [0.5, 0.5]])


@pytest.mark.parametrize("function", [proxlab.solve, proxlab.plot])
def test_a_long_run_can_be_interrupted(function):
    # It would take hours. The timer's thread can run only because the solver lets go of the interpreter's lock.
    data = {"lasso": {"random": {"rows": 500, "columns": 2000}, "alpha": 0.01}}
    threading.Timer(0.5, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        function(data, method="subgradient", max_steps=100_000)
    assert proxlab.solve(HALF_PLANE).status == "converged"
