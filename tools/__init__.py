"""What make.py runs inside .venv: building, refreshing and previewing the book."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Notebooks run side by side, one to a core, and a progress bar is no output to keep.
KERNEL_ENVIRONMENT = {
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONSTARTUP": str(ROOT / "tools" / "kernel_startup.py"),
    "TQDM_DISABLE": "1",
}
