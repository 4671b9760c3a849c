"""Build JupyterLite into the site, with the notebooks and all that they import."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat

from tools import command, lite_scripts, pyodide, remove_folder
from tools.environment import clean_environment
from tools.lite_scripts import KERNEL
from tools.pages import code_cells, read_page
from tools.wheels import library_wheel, repacked

# What the library and the kernel import, beyond Pyodide's compiled packages.
PURE_PACKAGES = (
    *("anywidget", "comm", "ipywidgets", "psygnal", "typing_extensions"),
    *("mpmath", "sympy", "tqdm"),
)
_EXTENSIONS = (KERNEL, "@jupyter-widgets/jupyterlab-manager", "anywidget")
# The kernel installs these one by one, unless it is told that they are there.
_KERNELS_OWN = [
    *("micropip", "piplite", "ssl", "sqlite3", "ipykernel"),
    *("comm", "pyodide_kernel", "jedi", "ipython"),
]
_DOWNLOAD = {"command": "docmanager:download", "rank": 6}
_SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 1,  # seconds, so that a reload loses nothing
    },
    # There is one kernel, whatever a notebook from elsewhere asks for.
    "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": True},
    # Handing in needs Download, which JupyterLite has but keeps out of sight.
    "@jupyterlab/mainmenu-extension:plugin": {
        "menus": [{"id": "jp-mainmenu-file", "items": [_DOWNLOAD]}]
    },
}


def _write_json(file: Path, content: Any) -> None:
    file.write_text(json.dumps(content), encoding="utf-8")


def _copy_contents(files: dict[str, Path], folder: Path) -> None:
    for name, file in files.items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if file.suffix != ".ipynb":
            shutil.copyfile(file, target)
            continue
        notebook = read_page(file)
        for cell in code_cells(notebook):  # A stored figure is only "<Figure ...>".
            cell.outputs, cell.execution_count = [], None
        target.write_text(nbformat.writes(notebook), encoding="utf-8")


def _configure(folder: Path) -> None:
    kernel = {
        "pyodideUrl": "data:text/javascript,",  # book/_lite/python.js has loaded it
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": _KERNELS_OWN},
    }
    page = {
        "appName": "Traffic, Exactly",
        "exposeAppInBrowser": True,  # for our scripts and the tests
        "litePluginSettings": {f"{KERNEL}:kernel": kernel},
    }
    _write_json(
        folder / "jupyter-lite.json",
        {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
    )
    _write_json(folder / "overrides.json", _SETTINGS)
    installed = Path(sys.prefix, "share", "jupyter", "labextensions")
    build = {
        # The buttons lead to "notebooks": on a reload, "lab" forgets what was open.
        "apps": lite_scripts.APPS,
        "federated_extensions": [str(installed / name) for name in _EXTENSIONS],
        "ignore_sys_prefix": ["federated_extensions"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    _write_json(folder / "jupyter_lite_config.json", {"LiteBuildConfig": build})


def build_lite(
    root: Path, site: Path, files: dict[str, Path], python: Path | None
) -> None:
    """Write lite/ and the library's wheel. `files` gives what to offer, by name."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        _copy_contents(files, folder / "files")
        (folder / "wheels").mkdir()
        site.mkdir(parents=True, exist_ok=True)
        for old in site.glob("*.whl"):
            old.unlink()
        wheels = [library_wheel(root, site).name] + [
            f"lite/wheels/{repacked(name, folder / 'wheels').name}"
            for name in PURE_PACKAGES
        ]
        _configure(folder)
        result = subprocess.run(
            [*command("jupyterlite_core.app"), "build"],
            cwd=folder,
            env=clean_environment(),
            capture_output=True,
            encoding="utf-8",
        )
        if result.returncode:
            sys.exit(f"JupyterLite did not build:\n{result.stdout}{result.stderr}")
        pages = [name for name in files if (root / "book" / name).is_file()]
        lite_scripts.add(folder / "_output", list(files), pages, wheels, bool(python))
        shutil.move(folder / "wheels", folder / "_output")
        remove_folder(site / "lite")
        shutil.move(folder / "_output", site / "lite")
    pyodide.place(python, site / "pyodide")
    # Without this, GitHub Pages leaves out every folder whose name starts with "_".
    (site / ".nojekyll").touch()
