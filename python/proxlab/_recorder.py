"""Collecting the iterates of another solver."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray


class Recorder:
    """Keeps a copy of each point that it is called with, and serves as a path.

    Pass it as `callback=` to `scipy.optimize.minimize`, or call it in a loop of your own. SciPy does not report the
    start, so give that here.
    """

    __module__ = "proxlab"

    def __init__(self, start: ArrayLike | None = None):
        self._points: list[NDArray[Any]] = []
        if start is not None:
            self(start)

    def __call__(self, x: ArrayLike, *state: object) -> None:
        self._points.append(np.array(x).ravel())

    @property
    def iterates(self) -> NDArray[np.float64]:
        """One row for each point."""
        return np.array(self._points, dtype=float)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._points, dtype=dtype)

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        return f"<Recorder of {len(self)} iterates>"
