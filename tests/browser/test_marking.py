"""A class of 30, marked in JupyterLab with the keyboard alone."""

import shutil

from playwright.sync_api import expect

from course.results import Result
from tests.browser.lab import running_in_lab
from tests.course.classroom import (
    AGREE,
    FORMAT_1,
    enter,
    grade,
    hand_in,
    read_marks,
    solved,
)

NAMES = [f"student{number:02}" for number in range(30)]


def test_each_entry_reaches_its_student(browser, tmp_path, monkeypatch):
    passed = {"double": 2, "square": 3}
    monkeypatch.setattr(
        "course.run.pool.autograde", lambda *_: (Result(points=passed), [])
    )
    shutil.copytree(FORMAT_1 / "source", tmp_path / "source")
    for number, name in enumerate(NAMES):
        text = f"By {name}: $x^{number % 9}$ <img src=x onerror='window.hacked=1'>"
        notebook = solved(changes={"agree": text})
        hand_in(tmp_path / "in" / f"{name}_{number}_9_a.ipynb", notebook)
    assert grade(tmp_path, tmp_path / "in") == 0

    with running_in_lab(browser, tmp_path / "marks" / "toy-written.ipynb") as page:
        form = page.locator(".marking")
        for number, name in enumerate(NAMES):
            expect(form.locator(".pane").last).to_contain_text(f"By {name}:")
            expect(form.locator(".mark input")).to_be_focused()
            expect(form).to_contain_text(f"Left: {30 - number} here")
            if number == 7:
                enter(tmp_path, {"comment": "By hand."}, name)
            page.keyboard.type(f"{number / 10}\nadd {number % 3}\n")
        expect(form).to_contain_text("Nothing is left")
        expect(form.locator(".mark input")).to_be_focused()
        page.keyboard.press("Shift+Enter")
        expect(form.locator(".mark input")).to_have_value("2.9")
        assert form.locator(".pane").last.locator("math msup").count() == 1
        expect(form.locator("datalist option")).to_have_count(3)
        assert page.locator(".jp-Cell").count() == 1
        assert page.evaluate("window.hacked") is None

    rows = read_marks(tmp_path)
    assert rows[NAMES[7]]["comment"] == "By hand."
    for number, name in enumerate(NAMES):
        assert float(rows[name][AGREE]) == number / 10
        assert rows[name]["comment: agree"] == f"add {number % 3}"
