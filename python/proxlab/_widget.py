"""The notebook widget. `www/entries/widget.ts` is its other half."""

import gzip
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import anywidget
import traitlets
from numpy.typing import ArrayLike

from . import _native
from ._error import Error
from ._figure import SVG_NAME, draw, listed
from ._scene import Paths, Scene, make_scene, to_json
from ._trace import Trace

ASSETS = Path(__file__).parent / "assets"


def _is_unattended() -> bool:
    """Whether a program such as nbconvert or Quarto runs the notebook, to make a document that has no kernel."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    request = getattr(shell, "parent_header", None) or {}
    # Voilà runs a notebook in the same way, but keeps the kernel.
    return request.get("content", {}).get("allow_stdin") is False and "VOILA_KERNEL_ID" not in os.environ


class Widget(anywidget.AnyWidget):
    """`<prox-lab>` in a notebook. `proxlab.show` makes one."""

    __module__ = "proxlab"

    _esm = (ASSETS / "widget.js").read_text(encoding="utf-8")

    scene: "traitlets.Dict[str, Any]" = traitlets.Dict(help="What is on view. It follows both ways.").tag(sync=True)
    views = traitlets.Unicode().tag(sync=True)
    controls = traitlets.Enum(["full", "minimal", "none"], "full").tag(sync=True)
    lang = traitlets.Enum(["", "en", "pt-BR"], "").tag(sync=True)
    theme = traitlets.Enum(["light", "dark", "auto"], "light").tag(sync=True)
    height = traitlets.Unicode().tag(sync=True)
    #: Gzipped SVG. It stands in for the element until that has arrived, and for good where there is no kernel.
    _figure = traitlets.Bytes().tag(sync=True)

    #: The browser pages that have the element. It is large, so each gets it once, in messages that are never saved.
    _served_pages: ClassVar[set[str]] = set()

    def __init__(self, **traits: Any):
        super().__init__(**traits)
        self.on_msg(self._serve_element)

    @traitlets.validate("scene")
    def _check_scene(self, proposal: Mapping[str, Any]) -> Scene:
        text = to_json(proposal["value"])
        _native.check(text)
        scene: Scene = json.loads(text)
        return scene

    def _serve_element(self, _: object, request: Mapping[str, str], _buffers: object) -> None:
        if "page" not in request or request["page"] in self._served_pages:
            return
        self._served_pages.add(request["page"])
        files = sorted(ASSETS.glob("*.gz"))
        names = [file.stem for file in files]
        self.send({"page": request["page"], "names": names}, [file.read_bytes() for file in files])

    @property
    def options(self) -> dict[str, Any]:
        """The options that have been given, or moved in the widget."""
        return dict(self.scene.get("options", {}))

    @property
    def let(self) -> dict[str, float]:
        """The problem's own sliders: each definition that is one number."""
        problem = self.scene["problem"]
        return dict(_native.constants(problem)) if isinstance(problem, str) else {}

    @property
    def trace(self) -> Trace:
        """The whole run of the scene as it is now."""
        return Trace._from_fields(json.loads(_native.solve(to_json(self.scene))))

    def update(
        self,
        *,
        method: str | None = None,
        start: ArrayLike | None = None,
        paths: Paths | None = None,
        k: int | None = None,
        **options: Any,
    ) -> None:
        """Changes these parts of the scene, and keeps the rest. `k` is the step on view."""
        self.scene = make_scene(self.scene, method, start, None, paths, options, k)

    def _draw(self) -> bytes:
        look = {"step": self.scene.get("view", {}).get("step", 0), "dark": self.theme == "dark"}
        try:
            return draw(self.scene, SVG_NAME, {**look, "views": listed(self.views)})
        except Error:
            # The element has views that a figure lacks, such as the table, and itself reports one that is unknown.
            return draw(self.scene, SVG_NAME, look)

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        live, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        figure = self._draw()
        still = {"text/plain": repr(self), "image/svg+xml": figure.decode()}
        if _is_unattended():
            # An exporter would prefer the widget, and fetch its code from the network or else leave a blank.
            return still, {}
        self._figure = gzip.compress(figure, mtime=0)
        return {**live, **still}, metadata

    def __repr__(self) -> str:
        return "<proxlab widget>"
