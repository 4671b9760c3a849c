"""What the form shows, as HTML. All that a student wrote goes through `typeset`."""

import re
from html import escape

from ipywidgets import Output

from course.files import written_in
from course.hand_out.release import RUBRIC
from course.mark.sheet import WHOLE, Row, Sheet
from course.results import load_result
from course.take_in.notebook import fenced
from course.typeset import typeset


def guide(sheet: Sheet, name: str) -> str:
    """Return the rubric, the model answer with its plots, and the question."""
    parts = sheet.assignment.parts
    if not (part := next((p for p in parts if p.name == name), None)):
        return _pane({"Adjustment": "Points to add, or with a minus to take away."})
    model = fenced(part.source) if part.is_code else RUBRIC.sub("", part.source)
    model += load_result(sheet.folder / "model.json").answers.get(name, "")
    asked = [p.source for p in parts if p.heading == part.heading and p.kind == "text"]
    texts = {"Rubric": "\n".join(RUBRIC.findall(part.source))}
    texts["The check" if part.kind == "test" else "Model answer"] = model
    return _pane(texts | {"Question": re.sub(r"(?m)^#+ .*", "", "\n\n".join(asked))})


def work(sheet: Sheet, row: Row, part: str) -> str:
    """Return a student's answer, and whatever else might be part of it."""
    texts = {"Answer": row.result.answers.get(part) or "No answer was found here."}
    if dispute := row.result.disputes.get(part):
        texts = {"Why you mark this": fenced(dispute.why), "Code": fenced(dispute.code)}
    if part == WHOLE:
        facts = [row.cells["status"], *row.cells["details"].split(" | "), row.recheck]
        texts = {"Total": row.cells["total"], "Status": fenced("\n".join(facts))}
    if part == WHOLE or row.is_read is not None:
        texts["Under no question"] = row.result.other
    for path in sheet.files_of(row):
        texts[escape(path.name)] = fenced(written_in(path) or "Open it by its link.")
    return _pane(texts)


def links(sheet: Sheet, row: Row) -> Output:
    """JupyterLab opens a link itself if it is in an output."""
    paths = [*sheet.folder.glob(f"work/{row.id}/*.ipynb"), *sheet.files_of(row)]
    to = {path.name: path.relative_to(sheet.path.parent).as_posix() for path in paths}
    html = " · ".join(f'<a href="{escape(to[name])}">{escape(name)}</a>' for name in to)
    output = {"output_type": "display_data", "data": {"text/html": html}}
    return Output(outputs=[output | {"metadata": {}}])


def _pane(texts: dict[str, str]) -> str:
    html = "".join(f"<h3>{title}</h3>{typeset(t)}" for title, t in texts.items() if t)
    return f'<div class="pane" tabindex="0">{html}</div>'
