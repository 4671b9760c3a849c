"""A page of feedback for each student, and a notebook to mark written answers from."""

import json
import re
import unicodedata
from html import escape
from pathlib import Path

from course.assignment import Assignment
from course.files import write_text
from course.marks import column
from course.results import Note, Result
from course.rows import written_points
from course.spreadsheet import Row, format_number, parse_number

PAGE = """\
<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
  :root {{ color-scheme: light dark }}
  body {{ font: 1rem/1.5 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto }}
  body {{ padding: 0 1rem; overflow-wrap: break-word }}
  h1 {{ font-size: 1.4rem }}
  table {{ border-collapse: collapse; width: 100% }}
  th, td {{ border-bottom: 1px solid #8886; padding: .4rem .6rem; text-align: left }}
  td:nth-child(2) {{ white-space: nowrap }}
  p {{ white-space: pre-wrap }}
</style>
<h1>{title}</h1>
<table>
<tr><th>Part</th><th>Points</th><th>Remark</th></tr>
{rows}
</table>
{paragraphs}
</html>
"""


def write_feedback(
    folder: Path, row: Row, assignment: Assignment, result: Result, notes: list[Note]
) -> None:
    def line(label: str, points: float | None, most: float, remark: str) -> list[str]:
        score = "–" if points is None else format_number(points)
        return [label, f"{score} / {format_number(most)}", remark]

    written = written_points(row, assignment, result)
    lines = []
    for part in assignment.of_kind("test", "written"):
        if part.kind == "test":
            points = parse_number(row[column(part)])
            remark = (
                "Not run." if points is None else "Passed." if points else "Failed."
            )
            if part.name in result.failures:
                remark = f"Your code {result.failures[part.name]}."
        else:
            points = written[part.name]
            remark = "Not marked yet." if points is None else ""
            if points is not None and not row[column(part)]:
                remark = "No answer was found."
        label = re.sub(r"\s*\([\d.]+ points?\)", "", part.heading) or part.name
        if sum(p.heading == part.heading for p in assignment.parts if p.points) > 1:
            label += f" ({part.name})"
        lines.append(line(label, points, part.points, remark))
    if adjustment := parse_number(row["adjustment"]):
        lines.append(["Adjustment", f"{adjustment:+g}", ""])
    full = assignment.points("test", "written")
    lines.append(line("Total", parse_number(row["total"]), full, ""))

    # A possible duplicate names another student.
    told = [n for n in notes + result.notes if n.status != "possible duplicate"]
    paragraphs = [f"{status.capitalize()}: {cause}." for status, cause in told]
    page = PAGE.format(
        title=escape(f"Feedback on {assignment.name} for {row['student']}"),
        rows="\n".join(
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>"
            for cells in lines
        ),
        paragraphs="\n".join(
            f"<p>{escape(text)}</p>" for text in [row["comment"], *paragraphs] if text
        ),
    )
    # In ASCII, which every file system and mail program accepts.
    plain = unicodedata.normalize("NFKD", row["student"]).encode("ascii", "ignore")
    name = "-".join(re.findall(r"\w+", plain.decode()))[:50]
    write_text(folder / f"{name or 'student'}-{row['id']}.html", page)


def write_marking_notebook(
    path: Path, assignment: Assignment, students: list[tuple[Row, Result]]
) -> None:
    """Set every answer to a question under its model answer and rubric."""
    texts = [
        f"# Written answers to {assignment.name}\n\nEnter the marks in "
        f"`{assignment.name}.csv`. This notebook is written afresh by each grading."
    ]
    for part in assignment.of_kind("written"):
        model = re.sub(r".*BEGIN MARK SCHEME.*", "**Rubric**", part.source)
        model = re.sub(r".*END MARK SCHEME.*", "", model)
        texts.append(f"## {part.heading}\n\nColumn `{column(part)}`\n\n{model}")
        for row, result in students:
            if answer := result.answers.get(part.name):
                name = re.sub(r"[^\w ]", lambda m: f"&#{ord(m[0])};", row["student"])
                texts += [f"### {name}", answer]
    cells = [{"cell_type": "markdown", "metadata": {}, "source": t} for t in texts]
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    write_text(path, json.dumps(notebook, indent=1) + "\n")
