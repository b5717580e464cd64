"""The example notebook runs, finds its bug, and exports with its figures."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

EXAMPLE = Path(__file__).parents[1] / "examples" / "find-the-bug.ipynb"


def test_the_example(tmp_path):
    notebook = nbformat.read(EXAMPLE, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    check = "assert [trace.paths[0]['differs_at'] for trace in (faulty, mended)] == [2, None]"
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()

    page, _ = HTMLExporter().from_notebook_node(notebook)
    shown = sum(cell.source.count("proxlab.show(") for cell in notebook.cells if cell.cell_type == "code")
    assert page.count("data:image/svg+xml;base64,") >= shown > 0
    assert not any("widget-view" in str(cell.get("outputs")) for cell in notebook.cells)
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
