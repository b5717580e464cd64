"""`plot`, `show` and the command, as far as they need no browser."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from numpy.testing import assert_allclose

import proxlab

HALF_PLANE = "minimize x^2 + y^2 subject to x + y >= 1"


def command(*arguments, problem=HALF_PLANE):
    program = Path(sys.executable).with_name("proxlab")
    return subprocess.run([program, *arguments], input=problem.encode(), capture_output=True, check=False)


@pytest.mark.parametrize("ending", ["svg", "pdf", "tex"])
def test_plot_writes_what_the_command_writes(tmp_path, ending):
    ours, its = tmp_path / f"ours.{ending}", tmp_path / f"its.{ending}"
    proxlab.plot(HALF_PLANE, ours, width="7cm", hide=["title", "arrows"], mono=True, levels=[1, 2.5], k=2, r=0.5)
    flags = ["--width=7cm", "--hide=title,arrows", "--mono", "--levels=1,2.5", "--step=2", "--set=r=0.5"]
    assert command("plot", "-", "-o", its, *flags).returncode == 0
    assert ours.read_bytes() == its.read_bytes()


def test_plot_with_no_file_gives_a_figure_of_the_last_step():
    svg = proxlab.plot(HALF_PLANE)._repr_svg_()
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert svg == command("plot", "-").stdout.decode()


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("figure.docx", {}, "svg"),
        ("figure.svg", {"width": "wide"}, "wide"),
        ("figure.svg", {"hide": "everything"}, "everything"),
        ("figure.svg", {"k": -1}, "-1"),
        ("no-folder/figure.svg", {}, "Cannot write"),
    ],
)
def test_a_refused_figure_writes_nothing(tmp_path, name, arguments, cause):
    with pytest.raises(proxlab.Error, match=cause):
        proxlab.plot(HALF_PLANE, tmp_path / name, **arguments)
    assert not list(tmp_path.iterdir())


def test_the_command_runs_and_refuses():
    assert_allclose(json.loads(command("run", "-", "--json").stdout)["x"], [0.5, 0.5], atol=1e-6)
    assert command("--version").stdout.decode().split() == ["proxlab", proxlab.__version__]
    refused = command("run", "-", problem="minimize x +")
    assert (refused.returncode, refused.stderr.startswith(b"proxlab: line 1")) == (2, True)


def test_a_widget_is_light_and_has_a_figure_for_exports():
    widget = proxlab.show(HALF_PLANE, views="levels, table")
    data, _ = widget._repr_mimebundle_()
    assert {"application/vnd.jupyter.widget-view+json", "image/svg+xml"} <= set(data)
    assert sum(len(value) for value in widget.get_state().values() if isinstance(value, str | bytes)) < 30_000


def test_a_widget_keeps_its_scene_when_a_change_is_refused():
    widget = proxlab.show("minimize (x - a)^2 subject to x <= 1", let={"a": 3}, method="multipliers", r=0.5)
    widget.update(r=0.25, k=2)
    for change in [lambda: widget.update(r=-1), lambda: setattr(widget, "scene", {"problem": "minimize )"})]:
        with pytest.raises(proxlab.Error):
            change()
    assert (widget.options, widget.let, widget.scene["view"]["step"]) == ({"r": 0.25}, {"a": 3}, 2)
    assert_allclose(widget.trace.multipliers, [4], atol=1e-6)


@pytest.mark.parametrize("arguments", [{"controls": "some"}, {"method": "none"}, {"hide": "all"}])
def test_show_refuses_at_once(arguments):
    with pytest.raises(proxlab.Error):
        proxlab.show(HALF_PLANE, **arguments)
