"""Release and grade the assignments. grade.py goes through the steps."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class CourseError(Exception):
    """Something that the instructor has to put right; the message says how."""
