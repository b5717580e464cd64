"""The native LASSO beside scikit-learn's, on the same data and to the same accuracy, with one thread each."""

import json
import statistics
import subprocess
import time

import numpy as np
import sklearn
from sklearn.linear_model import Lasso
from threadpoolctl import threadpool_limits

ACCURACY = 1e-8
METHODS: list[tuple[str, dict[str, str]]] = [
    ("admm", {}),
    ("fista", {}),
    ("fista", {"restart": "gradient"}),
    ("fista", {"restart": "gradient", "search": "backtracking", "step": "1"}),
]


def error(m: np.ndarray, b: np.ndarray, alpha: float, x: np.ndarray) -> float:
    """The largest unbalanced force on a coefficient, on the scale of proxlab's first-order check."""
    force = m.T @ (m @ x - b)
    unbalanced = np.where(x == 0, np.maximum(abs(force) - alpha, 0), abs(force + alpha * np.sign(x)))
    norms = np.linalg.norm(m, axis=0)
    return float(max(unbalanced / np.minimum(norms * max(abs(m.T @ b) / norms), 100 * alpha)))


def by_scikit_learn(m: np.ndarray, b: np.ndarray, alpha: float) -> float:
    """The median seconds at the loosest of its tolerances that is accurate enough."""
    columns = np.asfortranarray(m)
    for power in range(4, 16):
        model = Lasso(alpha=alpha / len(b), fit_intercept=False, tol=10.0**-power, max_iter=100_000)
        times = []
        for _ in range(5):
            start = time.perf_counter()
            model.fit(columns, b)
            times.append(time.perf_counter() - start)
        if error(m, b, alpha, model.coef_) <= ACCURACY:
            return statistics.median(times)
    raise RuntimeError("scikit-learn did not reach the accuracy")


def compare(rows: int, columns: int) -> None:
    random = np.random.default_rng(1)
    m = random.standard_normal((rows, columns)) / rows**0.5
    truth = random.standard_normal(columns) * (random.random(columns) < 0.015)
    b = m @ truth + 0.05 * random.standard_normal(rows)
    alpha = 0.1 * float(max(abs(m.T @ b)))
    other = by_scikit_learn(m, b, alpha)
    print(f"LASSO {rows} × {columns}, native: scikit-learn {sklearn.__version__} {1000 * other:.1f} ms")
    for method, options in METHODS:
        problem = {"lasso": {"M": m.tolist(), "b": b.tolist(), "alpha": alpha}}
        scene = json.dumps({"problem": problem, "method": method, "options": options})
        command = ["cargo", "bench", "-q", "--locked", "--bench", "solve"]
        own = json.loads(subprocess.run(command, input=scene, text=True, stdout=subprocess.PIPE, check=True).stdout)
        if error(m, b, alpha, np.array(own["x"])) > 1.01 * ACCURACY:
            raise RuntimeError(f"{method} did not reach the accuracy")
        name = " ".join([method, *(f"{option}={value}" for option, value in options.items())])
        seconds = own["seconds"]
        print(f"  {name}: {1000 * seconds:.1f} ms in {own['steps']} steps, {seconds / other:.1f}× as long")


with threadpool_limits(1):
    compare(158, 632)
    compare(500, 2000)
