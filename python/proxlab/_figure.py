"""Figures as SVG, PDF and TikZ."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native
from ._error import Error
from ._scene import to_json

#: The name from which `draw` knows to make SVG.
SVG_NAME = "figure.svg"


@dataclass(frozen=True)
class Figure:
    """A figure as SVG, which a notebook displays."""

    __module__ = "proxlab"

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<proxlab figure>"


def listed(items: str | Iterable[object] | None) -> list[str]:
    """Takes a list, or text such as "title, arrows"."""
    if items is None:
        return []
    if isinstance(items, str) or not isinstance(items, Iterable):
        return str(items).replace(",", " ").split()
    return [str(item) for item in items]


def is_dark(theme: str) -> bool:
    if theme not in ("light", "dark"):
        raise Error(f"The theme is “light” or “dark”, not {theme!r}.")
    return theme == "dark"


def draw(scene: Mapping[str, Any], name: str | os.PathLike[str], options: Mapping[str, Any]) -> bytes:
    """In the format that the ending of `name` asks for."""
    return _native.plot(to_json(scene), name, to_json(options, "The figure"))


def save(figure: bytes, path: str | os.PathLike[str]) -> None:
    try:
        Path(path).write_bytes(figure)
    except OSError as error:
        raise Error(f"Cannot write {os.fspath(path)}: {error.strerror}.") from None
