"""A page of feedback for each student, and a zip of them all for the LMS."""

import io
import zipfile
from functools import partial
from html import escape
from pathlib import Path

from course.files import notebook_of, safe_name, write
from course.hand_out.assignment import Assignment
from course.lms.base import Sender
from course.mark.sheet import WHOLE, Row, Sheet
from course.mark.totals import standing
from course.tables import format_number
from course.take_in.download import lms_sender
from course.typeset import typeset

PAGE = """\
<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Feedback</title>
<style>
  :root { color-scheme: light dark }
  body { font: 1rem/1.5 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto }
  body { padding: 0 1rem; overflow-wrap: break-word }
  h1 { font-size: 1.4rem }
  h2 { font-size: 1rem; border-top: 1px solid #8886; padding-top: .8rem }
  blockquote { margin: 0; padding: .1rem 1rem; background: #8882; overflow-x: auto }
  img { max-width: 100% }
</style>
"""


def write_feedback(folder: Path, sheet: Sheet, sent: dict[str, Sender]) -> list[Path]:
    """Write the pages and the zip, and return what was written."""
    assignment, pages, data = sheet.assignment, set(), io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for row in sheet.in_order():
            page = PAGE + _body(row, assignment, for_notebook=False)
            path = folder / f"{safe_name(row.student.replace('.', ' '))}-{row.id}.html"
            write(path, page)
            pages.add(path)
            by = sent.get(row.id) or lms_sender(row.file.split("/"), assignment.name)
            if not (by and by.reply):
                continue
            name = f"{by.reply}feedback-on-{assignment.name}.html"
            # Canvas names the file after the student's, so it must be of that kind.
            if by.lms == "Canvas" and by.own_name.lower().endswith(".ipynb"):
                name = name.removesuffix("html") + "ipynb"
                page = notebook_of([(_body(row, assignment, for_notebook=True), None)])
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, page.encode(errors="replace"))
    for stale in set(folder.glob("*-s" + "[0-9a-f]" * 10 + ".html")) - pages:
        stale.unlink()
    if not archive.namelist():
        return [folder]
    write(packed := folder.with_name(f"{folder.name}.zip"), data.getvalue())
    return [folder, packed]


def _body(row: Row, assignment: Assignment, for_notebook: bool) -> str:
    def heading(title: str, mark: float | None, most: float) -> str:
        return f"<h2>{escape(title)}: {format_number(mark) or '–'} / {most:g}</h2>"

    markdown = partial(typeset, for_notebook=for_notebook)
    plain = partial(markdown, is_plain=True)
    marks, _, notes, total, final = standing(row, assignment)
    html = [f"<h1>Feedback on {escape(assignment.name)} for {escape(row.student)}</h1>"]
    html.append(heading("Total", total, assignment.full))
    remarks = ["Not final yet."] if final is None else []
    if marks.get(WHOLE):
        remarks.append(f"This includes an adjustment of {marks[WHOLE]:+g}.")
    remarks += [f"Note: {note.cause}." for note in notes if note.is_told]
    html += map(plain, [*remarks, row.comments.get(WHOLE, "")])
    for part in assignment.of_kind("test", "written"):
        name = part.name
        html.append(heading(assignment.title(name), marks.get(name), part.points))
        if answer := row.result.answers.get(name):
            html.append(f"<blockquote>{markdown(answer)}</blockquote>")
        html += map(plain, _remarks(row, name))
    return "\n\n".join(filter(None, html))


def _remarks(row: Row, part: str) -> list[str]:
    if part in row.disputed:
        return [
            "This fails in our Python but maybe not in yours, so is marked by hand."
        ]
    if failure := row.result.failures.get(part):
        hints = [f"Hint: {hint}" for hint in row.result.hints.get(part, [])]
        return [f"Your code {failure}.", *hints]
    if row.comments.get(part):
        return [f"Comment: {row.comments[part]}"]
    is_blank = row.result.answers.get(part) == "" and row.is_read is None
    return ["No answer was found."] if is_blank else []
