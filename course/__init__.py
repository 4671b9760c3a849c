"""Release and grade the assignments. docs/instructors.md is the manual."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class CourseError(Exception):
    """Something that the instructor has to put right; the message says how."""
