"""The record of a run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._error import Error

Array = NDArray[np.float64]
#: A longer vector is shown by its two ends.
MOST_SHOWN = 10


def _numbers(values: object) -> Array:
    """JSON has null for a number that is not finite, and that becomes NaN."""
    return np.array(values, dtype=float)


def _shown(vector: Array) -> str:
    entries = [f"{entry:.7g}" for entry in vector]
    if len(entries) > MOST_SHOWN:
        entries[MOST_SHOWN // 2 : -MOST_SHOWN // 2] = ["..."]
    return f"[{', '.join(entries)}]"


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """A run's steps and its answer, with the fields that `proxlab run --json` prints."""

    __module__ = "proxlab"

    method: str
    #: `converged`, `step-limit`, `stalled`, `infeasible`, `unbounded`, `diverged` or `undefined`.
    status: str
    message: str
    notes: list[str]
    #: The names of the entries of `x`.
    variables: list[str]
    x: Array
    value: float
    #: One for each comparison, in the order typed.
    multipliers: Array
    #: For a maximum, the weight of each piece.
    weights: Array
    #: For data that were centred or scaled, the model in the units of the table.
    coefficients: Array
    intercept: float | None
    evaluations: dict[str, int]
    #: The optimality conditions at `x`, for a smooth problem.
    conditions: dict[str, Any] | None
    #: For each path, its `name`, `differs_at` (the first step at which it leaves the run, or None) and a `message`.
    paths: list[dict[str, Any]]
    #: Every step from the start on, with all that the method reports.
    steps: list[dict[str, Any]]

    @classmethod
    def _from_fields(cls, fields: Mapping[str, Any]) -> "Trace":
        plain = ["method", "status", "message", "notes", "variables", "evaluations", "steps"]
        return cls(
            **{name: fields[name] for name in plain},
            x=_numbers(fields["x"]),
            value=float(_numbers(fields["value"])),
            multipliers=_numbers(fields["multipliers"]),
            weights=_numbers(fields.get("weights", [])),
            coefficients=_numbers(fields.get("coefficients", [])),
            intercept=fields.get("intercept"),
            conditions=fields.get("conditions"),
            paths=fields.get("paths", []),
        )

    @property
    def iterates(self) -> Array:
        """One row for each step; row 0 is the start."""
        return self.history("x")

    def history(self, name: str) -> Array:
        """A field or a parameter of each step, such as "value", "multipliers" or "r"; NaN where a step has none."""
        steps = [{**step.get("parameters", {}), **step} for step in self.steps]
        names = {key for step in steps for key, value in step.items() if key != "notes" and not isinstance(value, dict)}
        if name not in names:
            raise Error(f"The steps of this run have no “{name}”. They have {', '.join(sorted(names))}.")
        given = {k: _numbers(step[name]) for k, step in enumerate(steps) if name in step}
        history = np.full((len(steps), *max(entry.shape for entry in given.values())), np.nan)
        for k, entry in given.items():
            history[k, ...].flat[: entry.size] = entry
        return history

    def __repr__(self) -> str:
        count = len(self.steps) - 1
        names = self.variables if len(self.variables) <= MOST_SHOWN else [self.variables[0], "...", self.variables[-1]]
        rows = [("variables", ", ".join(names)), ("x", _shown(self.x)), ("value", f"{self.value:.10g}")]
        vectors = {"multipliers": self.multipliers, "weights": self.weights, "coefficients": self.coefficients}
        rows += [(name, _shown(vector)) for name, vector in vectors.items() if vector.size]
        if self.intercept is not None:
            rows.append(("intercept", f"{self.intercept:.10g}"))
        rows.append(("message", self.message))
        rows += [("note", note) for note in self.notes]
        rows += [("path", " ".join([f"{path['name']}:", path["message"], *path["notes"]])) for path in self.paths]
        heading = f"Trace of {self.method}: {self.status} after {count} step{'' if count == 1 else 's'}"
        return "\n".join([heading, *(f"  {name:<12} {text}" for name, text in rows)])
