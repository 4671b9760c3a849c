"""Stand-ins for the students and for the instructor's spreadsheet."""

import csv
import io
import json
import zipfile
from pathlib import Path

import ipywidgets

from course.__main__ import main
from course.hand_out.assignment import load_assignment
from course.hand_out.release import student_version
from course.mark.form import Form

FORMAT_1 = Path(__file__).parent / "format_1"
TOY = load_assignment(FORMAT_1, "toy")
AGREE = "written: agree (5)"


def blank(assignment=TOY):
    return json.loads(json.dumps(student_version(assignment)))


def solved(assignment=TOY, changes=None):
    """Return the release with the model code filled in, and then the changes."""
    sources = {part.name: part.source for part in assignment.of_kind("answer")}
    sources |= {part.name: "My reasons." for part in assignment.of_kind("written")}
    notebook = blank(assignment)
    for name, source in (sources | (changes or {})).items():
        notebook["cells"][place(notebook, name)]["source"] = source
    return notebook


def place(notebook, name):
    return [cell.get("id") for cell in notebook["cells"]].index(name)


def added(notebook, after, source, kind="code"):
    cell = {"cell_type": kind, "metadata": {}, "source": source}
    notebook["cells"].insert(place(notebook, after) + 1, cell)
    return notebook


def without(notebook, name):
    del notebook["cells"][place(notebook, name)]
    return notebook


def hand_in(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    is_raw = isinstance(content, bytes)
    path.write_bytes(content if is_raw else json.dumps(content, indent=1).encode())
    return path


def zipped(files):
    """Return a zip of notebooks or bytes, by name, all with one time."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            raw = (
                content if isinstance(content, bytes) else json.dumps(content, indent=1)
            )
            archive.writestr(zipfile.ZipInfo(name), raw, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def grade(course, folder, *options, name="toy"):
    return main(["grade", name, str(folder), "--course", str(course), *options])


def read_marks(course, name="toy", delimiter=","):
    path = course / "marks" / f"{name}.csv"
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {
            row["student"]: row for row in csv.DictReader(file, delimiter=delimiter)
        }


def save_marks(course, rows, encoding="utf-8", name="toy", **dialect):
    text = io.StringIO()
    columns = list({column: None for row in rows.values() for column in row})
    writer = csv.DictWriter(text, columns, **dialect)
    writer.writeheader()
    writer.writerows(rows.values())
    path = course / "marks" / f"{name}.csv"
    path.write_bytes(text.getvalue().encode(encoding, "replace"))
    return path


def enter(course, entries, student="Ada", **style):
    rows = read_marks(course)
    rows[student] |= entries
    return save_marks(course, rows, **style)


def feedback(course, row, name="toy"):
    (page,) = (course / "feedback" / name).glob(f"*-{row['id']}.html")
    return page.read_text("utf-8")


def snapshot(folder):
    files = filter(Path.is_file, folder.rglob("*"))
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in files}


def gradebook(course, *options):
    assert main(["gradebook", "--course", str(course), *map(str, options)]) == 0
    return read_marks(course, "gradebook")


def widgets_in(widget):
    return [
        widget,
        *(w for c in getattr(widget, "children", ()) for w in widgets_in(c)),
    ]


def shown(course, student, part="agree"):
    """Return the HTML that the form shows for one student."""
    form = Form(course, "toy")
    form.show((part, read_marks(course)[student]["id"]))
    found = widgets_in(form)
    pages = [w.value for w in found if isinstance(w, ipywidgets.HTML)]
    links = [o["data"]["text/html"] for w in found for o in getattr(w, "outputs", ())]
    return "\n".join(pages + links)


def answer(course, name, text):
    """Answer in the register, in the first row that has this name or account."""
    path = course / "marks" / "students.csv"
    rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
    next(row for row in rows if name in (row[0], row[3]))[2] = text
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)


def imported(course, name="toy"):
    return (course / "marks" / f"{name}-import.csv").read_text("utf-8-sig")


def read_rows(course, name="toy"):
    with (course / "marks" / f"{name}.csv").open(
        encoding="utf-8-sig", newline=""
    ) as file:
        return list(csv.DictReader(file))


def mark(course, marks, name="toy"):
    """Enter marks for the written answer, by a part of each file's name."""
    rows = read_rows(course, name)
    for part, points in marks.items():
        (row,) = (row for row in rows if part in row["file"])
        row[AGREE] = str(points)
    save_marks(course, dict(enumerate(rows)), name=name)
