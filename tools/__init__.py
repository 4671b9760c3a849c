"""What make.py runs inside .venv: building, refreshing and previewing the book."""

import gc
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def cut_start_up_time() -> None:
    """Skip an import, and collect garbage less often. Call it before Jupyter loads."""
    # jsonschema would compile these grammars, for a format that no notebook has.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    gc.set_threshold(100_000)  # Most of what a build makes stays alive until its end.


def command(module: str) -> list[str]:
    """Return the command that runs a module's `main`, with a quick start."""
    # Not a script in .venv: its first line breaks when the checkout is moved.
    start = "import tools; tools.cut_start_up_time()"
    return [sys.executable, "-c", f"{start}; from {module} import main; main()"]


def remove_folder(folder: Path) -> None:
    """Remove a folder, or stop: to build over what is left would mix two sites."""
    try:
        shutil.rmtree(folder)
    except FileNotFoundError:
        pass
    except OSError as error:
        sys.exit(
            f"{folder} could not be removed ({error}). "
            "Close any program that has its files open, and build again."
        )
