"""Penalty, multiplier, minimax, proximal and splitting methods, one step at a time.

>>> import proxlab
>>> proxlab.solve("minimize x^2 + y^2 subject to x + y >= 1").x.round(6)
array([0.5, 0.5])

The command `proxlab methods` lists the methods and their options.
"""

import json
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from . import _native
from ._error import Error
from ._figure import SVG_NAME, Figure, draw, is_dark, listed, save
from ._recorder import Recorder
from ._scene import Paths, Problem, make_scene, to_json
from ._trace import Trace

if TYPE_CHECKING:
    from ._widget import Widget

__all__ = ["Error", "Figure", "Recorder", "Trace", "Widget", "plot", "show", "solve"]
__version__ = _native.VERSION


def solve(
    problem: Problem,
    *,
    method: str | None = None,
    start: ArrayLike | None = None,
    let: Mapping[str, ArrayLike] | None = None,
    paths: Paths | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> Trace:
    """Runs a method to its end. Ctrl+C interrupts it.

    Args:
        problem: text such as "minimize x^2 subject to x >= 1", a link, a scene as a dict, or the Path of a file.
        method: an id such as "barrier". Without one, the default for this kind of problem.
        start: the first iterate, in the order of `Trace.variables`.
        let: numbers, vectors and matrices, by the names that the text uses for them.
        paths: iterates of your own to compare with the run, by name. Each is an array with a row for each step, or a
            `Recorder`.
        options: the method's options. They may also be keywords, such as `r=0.5`; write `lambda` as `lambda_`.

    Raises:
        Error: if the input is refused. A run that fails raises nothing, and `Trace.status` says how it ended.
    """
    scene = make_scene(problem, method, start, let, paths, {**(options or {}), **more_options})
    return Trace._from_fields(json.loads(_native.solve(to_json(scene))))


def show(
    problem: Problem,
    *,
    method: str | None = None,
    start: ArrayLike | None = None,
    let: Mapping[str, ArrayLike] | None = None,
    paths: Paths | None = None,
    options: Mapping[str, Any] | None = None,
    k: int | None = None,
    views: str | Iterable[str] | None = None,
    hide: str | Iterable[str] | None = None,
    view: Mapping[str, Any] | None = None,
    controls: Literal["full", "minimal", "none"] = "full",
    lang: Literal["en", "pt-BR"] | None = None,
    theme: Literal["light", "dark", "auto"] = "light",
    height: int | str | None = None,
    **more_options: Any,
) -> "Widget":
    """Makes a notebook widget that holds the whole lab. It takes the arguments of `solve`, and these.

    Args:
        k: the step on view. By default it is the last, unless the problem is a scene with a view of its own.
        views: the only views to show, such as "levels, penalty".
        hide: layers to leave out, such as "arrows, solution".
        view: any other fields of the scene's view, such as `{"window": {"x": [0, 2], "y": [0, 1]}}`.
        controls: "minimal" leaves the sliders and the timeline.
        lang: by default, the notebook's.
        height: pixels, or a CSS length. By default, what the lab needs.
    """
    from traitlets import TraitError

    from ._widget import Widget

    view = {**(view or {}), **({} if hide is None else {"hide": listed(hide)})}
    scene = make_scene(problem, method, start, let, paths, {**(options or {}), **more_options}, k, view)
    length = f"{height}px" if isinstance(height, int | float) else height or ""
    try:
        return Widget(
            scene=scene, views=",".join(listed(views)), controls=controls, lang=lang or "", theme=theme, height=length
        )
    except TraitError as error:
        raise Error(str(error)) from None


def plot(
    problem: Problem,
    path: str | os.PathLike[str] | None = None,
    *,
    method: str | None = None,
    start: ArrayLike | None = None,
    let: Mapping[str, ArrayLike] | None = None,
    paths: Paths | None = None,
    options: Mapping[str, Any] | None = None,
    k: int | None = None,
    views: str | Iterable[str] | None = None,
    hide: str | Iterable[str] | None = None,
    view: Mapping[str, Any] | None = None,
    width: str | None = None,
    levels: str | Iterable[float] | None = None,
    mono: bool = False,
    theme: Literal["light", "dark"] = "light",
    **more_options: Any,
) -> Figure | None:
    """Draws a figure. It takes the arguments of `solve`, with `k`, `views`, `hide` and `view` of `show`, and these.

    Args:
        path: a file that ends in .svg, .pdf, or .tex for TikZ. Without one, the figure is returned.
        width: on paper, such as "7cm". The type keeps its size.
        levels: the values of the level lines, or "round" or "equal".
        mono: black line art.
    """
    scene = make_scene(problem, method, start, let, paths, {**(options or {}), **more_options}, k, view)
    look = {
        "step": scene["view"]["step"],
        "views": listed(views),
        "hide": listed(hide),
        "width": None if width is None else str(width),
        "levels": ",".join(listed(levels)) or None,
        "mono": bool(mono),
        "dark": is_dark(theme),
    }
    if path is None:
        return Figure(draw(scene, SVG_NAME, look).decode())
    save(draw(scene, path, look), path)
    return None


def __getattr__(name: str) -> object:
    # The widget's libraries take a while to import, and a script or the command has no use for them.
    if name == "Widget":
        from ._widget import Widget

        return Widget
    raise AttributeError(f"module 'proxlab' has no attribute {name!r}")
