"""The build backend: maturin's, once the element has been built and put into the package."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

import maturin

ROOT = Path(__file__).resolve().parents[2]
TOOLS = {"cargo": "Rust (install it with rustup)", "node": "Node 20 or later", "npm": "npm, which comes with Node"}


def _write_assets() -> None:
    advice = "A wheel from the release files needs none of these tools."
    missing = [name for program, name in TOOLS.items() if not shutil.which(program)]
    if missing:
        sys.exit(f"To build proxlab from its source you need {' and '.join(missing)}. {advice}")
    if not (ROOT / "package.json").exists():
        sys.exit("The folder python/ builds only inside proxlab's repository.")
    # pip's isolation must not reach a Python program that the build runs, such as one that apt-get calls.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    command = [shutil.which("npm") or "npm", "run", "-s", "python-assets"]
    if subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode != 0:
        sys.exit(f"The element for proxlab's widget could not be built; the cause is above. {advice}")


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    _write_assets()
    return maturin.build_wheel(wheel_directory, config_settings)


def build_editable(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    _write_assets()
    return maturin.build_editable(wheel_directory, config_settings)


class UnsupportedOperation(Exception):
    """By this name, PEP 517 lets a backend decline to make a source distribution."""


def build_sdist(sdist_directory: str, config_settings: Mapping[str, Any] | None = None) -> NoReturn:
    raise UnsupportedOperation("proxlab builds from its whole repository, so it has no sdist. Ask for a wheel.")
