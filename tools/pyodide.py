"""Which Python runs in the browser, and a local copy of it for a closed network."""

import json
import shutil
from pathlib import Path

from tools import remove_folder

# jupyterlite-pyodide-kernel is pinned to the one that works with this series.
VERSION = "0.27.7"
HOST = "cdn.jsdelivr.net"
OFFICIAL = f"https://{HOST}/pyodide/v{VERSION}/full/pyodide.js"
# Names the local distribution, if any, from `make.py book` to the Sphinx extension.
VARIABLE = "TRAFFIC_BOOK_PYODIDE"

# Loaded as a kernel starts, but for the dependencies that it can start without.
PRELOADED = ["ipython", "matplotlib", "numpy"]
PUT_OFF = ["fonttools", "matplotlib-pyodide", "prompt_toolkit", "pytz", "wcwidth"]
# book/_lite/start_up.py loads these at their first use.
ON_DEMAND = ["fonttools", "micropip", "scipy"]
_LOCK = "pyodide-lock.json"
_CORE = [_LOCK, "pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]


def needed_files(folder: Path) -> list[str]:
    """Return the files that the book needs; raise ValueError if any is missing."""
    advice = f"Unpack pyodide-{VERSION}.tar.bz2, and name the folder with pyodide.js."
    try:
        lock = json.loads((folder / _LOCK).read_bytes())
        version, packages = str(lock["info"]["version"]), lock["packages"]
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"{folder} has no readable {_LOCK}. {advice}") from None
    if version.split(".")[:2] != VERSION.split(".")[:2]:
        raise ValueError(f"{folder} holds Pyodide {version}. {advice}")

    files, wanted = list(_CORE), [*PRELOADED, *ON_DEMAND, "ssl"]
    for name in wanted:  # which grows by the dependencies of each
        package = packages.get(name.lower().replace("_", "-"), {})
        files.append(Path(package.get("file_name", name)).name)
        wanted += [other for other in package.get("depends", []) if other not in wanted]
    if missing := sorted({file for file in files if not (folder / file).is_file()}):
        raise ValueError(f"{folder} lacks {', '.join(missing)}. {advice}")
    return sorted(set(files))


def place(folder: Path | None, target: Path) -> None:
    """Make the target a copy of what the book needs of the folder, or remove it."""
    if folder is not None and folder.resolve() == target.resolve():
        return
    remove_folder(target)
    if folder is not None:
        target.mkdir(parents=True)
        for file in needed_files(folder):
            shutil.copyfile(folder / file, target / file)
