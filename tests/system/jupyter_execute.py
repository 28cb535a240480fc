"""Runs one notebook with Jupyter's own client, and prints its cells, with outputs, as JSON."""

import json
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

path = Path(sys.argv[1])
notebook = nbformat.read(path, as_version=4)
nbformat.validate(notebook)
resources = {"metadata": {"path": str(path.parent)}}
NotebookClient(notebook, timeout=1800, resources=resources).execute()
json.dump(notebook.cells, sys.stdout)
