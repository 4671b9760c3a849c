"""What make.py runs inside .venv: building, refreshing and previewing the book."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
