"""Counts the evaluations of sqp, interior-point and SciPy's SLSQP on the Hock-Schittkowski problems of the tests.

Usage: python scripts/bench/slsqp.py PROGRAM, where PROGRAM is the proxlab command. It needs SciPy and SymPy.
"""

import json
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy
import scipy.optimize
import sympy

PROBLEMS = Path(__file__).parents[2] / "tests" / "problems" / "hock-schittkowski.txt"
METHODS = ["sqp", "sqp --set hessian=bfgs", "interior-point"]
TOKEN = re.compile(r"\d+\.?\d*(?:e-?\d+)?|sin|cos|exp|ln|sqrt|pi|x\d+|\S")
FUNCTIONS = {"sin", "cos", "exp", "ln", "sqrt"}


class Result(NamedTuple):
    value: float
    functions: int
    gradients: int


def expression(text: str) -> Any:
    """Writes out the products that the text leaves implied."""
    tokens = TOKEN.findall(text)
    written = tokens[0]
    for left, right in pairwise(tokens):
        is_product = left not in {*"+-/^(", *FUNCTIONS} and right not in "+-/^)"
        written += "*" * is_product + right
    return sympy.sympify(written)


def comparisons(text: str) -> list[tuple[Any, str, Any]]:
    """Each as left, sign, right. Chains and lists of names are written out."""
    found = []
    for part in re.findall(r" ?(?:\w+, )*[^,;\[]+(?:\[.*?\])?", text):
        if bounds := re.fullmatch(r"(.*) in \[(.*), (.*)\]", part.strip()):
            part = f"{bounds[2]} <= {bounds[1]} <= {bounds[3]}"
        sides = re.split(r" ([<>]?=) ", part.strip())
        for left, sign, right in zip(sides[::2], sides[1::2], sides[2::2], strict=False):
            found += [(expression(a), sign, expression(b)) for a in left.split(", ") for b in right.split(", ")]
    return found


def slsqp(text: str, names: list[str], start: list[float]) -> Result:
    """With exact gradients, bounds given as bounds, and a tolerance that reaches the accuracy asked of the others."""
    variables = sympy.symbols(names)

    def compiled(formula: Any) -> tuple[Callable[..., Any], Callable[..., Any]]:
        value, slope = (sympy.lambdify([variables], f) for f in (formula, [formula.diff(v) for v in variables]))
        return lambda x: float(value(x)), lambda x: numpy.array(slope(x), dtype=float)

    objective, _, rest = text.removeprefix("min ").partition(" s.t. ")
    bounds: list[list[float | None]] = [[None, None] for _ in names]
    constraints = []
    for left, sign, right in comparisons(rest):
        low, high = (right, left) if sign == ">=" else (left, right)
        if sign != "=" and low.is_number and high.is_symbol:
            bounds[variables.index(high)][0] = float(low)
        elif sign != "=" and low.is_symbol and high.is_number:
            bounds[variables.index(low)][1] = float(high)
        else:
            function, gradient = compiled(high - low)
            constraints.append({"type": "eq" if sign == "=" else "ineq", "fun": function, "jac": gradient})
    function, gradient = compiled(expression(objective))
    options = {"ftol": 1e-10, "maxiter": 1000}
    found = scipy.optimize.minimize(
        function, start, jac=gradient, bounds=bounds, constraints=constraints, method="SLSQP", options=options
    )
    return Result(found.fun, found.nfev, found.njev)


def proxlab(method: str, text: str, start: str) -> Any:
    command = [sys.argv[1], "run", "-", "--json", f"--start={start}", "--method", *method.split()]
    return json.loads(subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout)


def main() -> None:
    solved: dict[str, dict[str, Result]] = {name: {} for name in [*METHODS, "SLSQP"]}
    lines = [line.split(" | ") for line in PROBLEMS.read_text().splitlines() if line.startswith("hs")]
    for name, start, optima, text in lines:
        results = {}
        for method in METHODS:
            trace = proxlab(method, text, start)
            value = trace["value"] if trace["status"] == "converged" else float("nan")
            results[method] = Result(value, trace["evaluations"]["function"], trace["evaluations"]["gradient"])
        results["SLSQP"] = slsqp(text, trace["variables"], [float(v) for v in start.split(",")])
        for method, result in results.items():
            if any(abs(result.value - float(best)) <= 1e-5 * max(1, abs(float(best))) for best in optima.split(",")):
                solved[method][name] = result
            else:
                print(f"{method} misses {name}, with the value {result.value}")
    common = set.intersection(*map(set, solved.values()))
    print(f"Of {len(lines)} problems, all solve {len(common)}. Evaluations on those, as median and total:")
    for method, own in solved.items():
        counts = [[own[name].functions for name in common], [own[name].gradients for name in common]]
        print(f"| `{method}` | {len(own)} |", " | ".join(f"{statistics.median(c):g} | {sum(c)}" for c in counts), "|")


if __name__ == "__main__":
    main()
