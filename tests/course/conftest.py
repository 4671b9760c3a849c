import shutil

import pytest

from tests.course.classroom import FORMAT_1

collect_ignore = ["format_1"]


@pytest.fixture
def course(tmp_path):
    """A course that holds only the toy assignment."""
    shutil.copytree(FORMAT_1 / "source", tmp_path / "course" / "source")
    return tmp_path / "course"
