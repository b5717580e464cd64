"""From Python's values to a scene."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._error import Error

Scene: TypeAlias = dict[str, Any]
#: A problem text, a link, a scene, or the path of a file that holds one of those.
Problem: TypeAlias = str | Mapping[str, Any] | os.PathLike[str]
Paths: TypeAlias = Mapping[str, ArrayLike] | ArrayLike

DEFAULT_PATH_NAME = "mine"
DEFAULT_VIEW = json.loads(_native.read("x"))["view"]
#: The digits of a float32 that can be trusted.
SINGLE_DIGITS = 6
#: No run is longer.
LAST_STEP = 100_000


def _plain(value: object) -> object:
    """What the module json cannot write by itself."""
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "toarray"):
        return value.toarray()
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    if hasattr(value, "__float__"):
        return float(value)
    raise TypeError(f"it holds a {type(value).__name__}")


def to_json(value: object, what: str = "The scene") -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False)
    except TypeError as error:
        raise Error(f"{what} takes only numbers, text and lists, but {error}.") from None
    except ValueError:
        raise Error(f"{what} holds a number that is not finite.") from None


def _array(value: Any, what: str) -> NDArray[np.float64]:
    try:
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if value is not None and array.dtype.kind in "biufO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise Error(f"{what} must be made of real numbers, in rows of equal length.")


def _finite_array(value: ArrayLike, what: str) -> NDArray[np.float64]:
    array = _array(value, what)
    if not np.isfinite(array).all():
        raise Error(f"{what} holds a number that is not finite.")
    return array


def _literal(name: str, value: ArrayLike) -> str:
    array = _finite_array(value, f"“{name}” in let=")
    if array.ndim > 2 or array.size == 0:
        raise Error(f"“{name}” in let= must be a number, a vector or a matrix, and has the shape {array.shape}.")
    return json.dumps(array.tolist()).replace(".0,", ",").replace(".0]", "]").removesuffix(".0")


def _with_definition(text: str, name: str, value: ArrayLike) -> str:
    """`text`, with `name` defined as `value`. Numbers that the text gives for that name are replaced."""
    if not (isinstance(name, str) and name.isidentifier()):
        raise Error(f"{name!r} cannot be a name in let=. Use letters, digits and _.")
    name, literal = name.removesuffix("_"), _literal(name, value)
    opening = rf"^(?:[ \t]*|[^#\n]*\b(?:let|where|seja|onde)[ \t]+){name}[ \t]*=[ \t]*"
    numbers = r"[-+]?[\d.][-+\d.eE/]*|\[[-+\d.eE/,; \t\[\]]*\]"
    own = re.search(rf"{opening}({numbers})(?=[ \t]*(?:$|[#;\r]|, |(?:in|em) ))", text, re.MULTILINE)
    if own:
        return text[: own.start(1)] + literal + text[own.end(1) :]
    # It goes last, so that an error names the line as the user counts it.
    return f"{text.rstrip()}\nlet {name} = {literal}"


def _path(name: str, iterates: ArrayLike) -> dict[str, Any]:
    what = f"The path “{name}”"
    points = _array(iterates, what)
    if points.ndim == 0 or points.size == 0:
        raise Error(f"{what} has no iterates.")
    # Plain numbers are the iterates of one variable, and column vectors are points too.
    points = points.reshape(len(points), -1)
    # JSON has no NaN or infinity, and a scene takes null for them.
    path = {"name": str(name), "x": np.where(np.isfinite(points), points.astype(object), np.array(None)).tolist()}
    return {**path, "digits": SINGLE_DIGITS} if np.asarray(iterates).dtype == np.float32 else path


def _text_of(problem: Problem) -> str:
    if isinstance(problem, str):
        return problem
    if isinstance(problem, Mapping):
        # Data alone, such as {"lasso": …}, stand for a scene with them as its problem.
        is_data = "lasso" in problem or "basis_pursuit" in problem
        return to_json({"problem": problem} if is_data else problem)
    if isinstance(problem, os.PathLike):
        try:
            return Path(problem).read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            raise Error(f"Cannot read {os.fspath(problem)}: {error}.") from None
    kind = type(problem).__name__
    raise Error(f"A problem is text such as “minimize x^2”, a scene as a dict, or a Path. This is of type {kind}.")


def make_scene(
    problem: Problem,
    method: str | None = None,
    start: ArrayLike | None = None,
    let: Mapping[str, ArrayLike] | None = None,
    paths: Paths | None = None,
    options: Mapping[str, Any] | None = None,
    k: int | None = None,
    view: Mapping[str, Any] | None = None,
) -> Scene:
    """The scene of `problem`, with each of the other parts put in if it is given."""
    text = _text_of(problem)
    scene: Scene = json.loads(_native.read(text) if method is None else _native.with_method(text, str(method)))
    if let is not None and len(let) > 0:
        if not isinstance(scene["problem"], str) or not hasattr(let, "items"):
            raise Error('let= takes a dict such as {"A": A}, for a problem that is given as text.')
        for name, value in let.items():
            scene["problem"] = _with_definition(scene["problem"], name, value)
    if start is not None:
        scene["start"] = _finite_array(start, "The start").ravel().tolist()
    if paths is not None:
        named = paths if isinstance(paths, Mapping) else {DEFAULT_PATH_NAME: paths}
        scene["paths"] = [_path(name, iterates) for name, iterates in named.items()]
    for name, value in (options or {}).items():
        # `lambda` is a keyword of Python, so it is written `lambda_`.
        scene["options"][name.removesuffix("_")] = json.loads(to_json(value, f"The option “{name}”"))
    if scene["view"] == DEFAULT_VIEW:
        scene["view"]["step"] = LAST_STEP
    scene["view"].update(json.loads(to_json(view or {}, "The view")))
    if k is not None:
        if not isinstance(k, int | np.integer) or k < 0:
            raise Error(f"k is the number of a step, from 0 on, and cannot be {k!r}.")
        scene["view"]["step"] = min(int(k), LAST_STEP)
    return scene
