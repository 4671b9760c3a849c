"""The marking form: one question and one student at a time, saved as it is typed."""

from collections import Counter
from contextlib import suppress
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from anywidget import AnyWidget
from ipywidgets import HTML, Button, Checkbox, Combobox, Dropdown, HBox, Text, VBox

from course import CourseError
from course.hand_out.assignment import load_assignment
from course.mark import views
from course.mark.sheet import WHOLE, Sheet
from course.mark.totals import settle, standing
from course.tables import Cells

Item = tuple[str, str]  # a part, and a student's id
TICKS = {  # by column: the label, and the cell without a tick and with one
    "other work": ("Other work is read", ["unread", "read"]),
    "recheck": ("Marks are rechecked", ["yes", ""]),
}


class Keys(AnyWidget):
    _esm = Path(__file__).with_name("form.js")
    _css = Path(__file__).with_name("form.css")


class Form(VBox):  # type: ignore[misc]
    def __init__(self, course: Path | str, name: str) -> None:
        super().__init__(_dom_classes=["marking"])
        self.course, self.keyboard, self.message = Path(course), Keys(), HTML()
        self.assignment = load_assignment(self.course, name)
        self.unsaved: dict[str, tuple[str, Any]] = {}  # why, and how to try again
        self._read()
        self.children = HBox(), HBox([HTML(), HTML()]), HBox(), HBox(), self.message
        self.move_on()

    def _read(self) -> Sheet:
        if not (sheet := Sheet(self.course, self.assignment, None)).rows:
            raise CourseError(f"{sheet.path} is missing, or has no students.")
        self.sheet = sheet
        return sheet

    def items(self) -> dict[Item, bool]:
        """List what takes a mark, in the order of marking, and say if it is left."""
        sheet = self.sheet
        left = {row: standing(row, sheet.assignment).left for row in sheet.in_order()}
        return {
            (part, row.id): part in left[row]
            for part in sheet.mark_columns
            for row in left
            if part in sheet.comment_columns or part in row.disputed
        }

    def move_on(self, start: Item | None = None, part: str = "") -> None:
        """Show the next item that is left, if any is, perhaps of a given part."""
        items = self.items()
        order = [item for item in items if part in ("", item[0])]
        at = order.index(start) + 1 if start in order else 0
        ahead = order[at:] + order[:at]
        self.show(next(filter(items.get, ahead), ahead[0]))

    def show(self, item: Item) -> None:
        """Each item has new boxes, so that an entry can reach no other student."""
        (part, id_), sheet, items = item, self.sheet, self.items()
        self.item = item
        # Namesakes differ in their files, which hold the account if there is one.
        rows = [row for row in sheet.in_order() if (part, row.id) in items]
        tick = {row: "" if items[part, row.id] else "✓ " for row in rows}
        names = {f"{tick[r]}{r.student} ({r.file or r.id})": r.id for r in rows}
        titles = {sheet.assignment.title(p): p for p, _ in items}
        questions = Dropdown(description="Question", options=titles, value=part)
        students = Dropdown(description="Student", options=names, value=id_)
        questions.observe(lambda change: self.move_on(part=change.new), "value")
        students.observe(lambda change: self.show((part, change.new)), "value")
        self.buttons = [Button(description=text) for text in ("Next", "Back")]
        for button in self.buttons:
            button.add_class(button.description.lower()).on_click(self._leave)
        mark, comment, *ticks = self._boxes(item)
        lists, panes, links, boxes, _ = self.children
        lists.children = questions, students
        panes.children[0].value = views.guide(sheet, part)
        panes.children[1].value = views.work(sheet, sheet.rows[id_], part)
        links.children = views.links(sheet, sheet.rows[id_]), *ticks
        boxes.children = mark, comment, *self.buttons, self.keyboard
        self._say("")
        self.unsaved.clear()  # the message stays until the next entry

    def _boxes(self, item: Item) -> list[Any]:
        (part, id_), sheet = item, self.sheet
        seen = sheet.cells_of(sheet.rows[id_])
        label = "Adjustment" if part == WHOLE else f"Out of {sheet.range_of(part)[1]:g}"
        marks = sheet.mark_columns[part]
        notes = sheet.comment_columns.get(part, "comment")
        used = Counter(row.cells[notes] for row in sheet.rows.values())
        comment = Combobox(seen[notes], description="Comment", continuous_update=False)
        comment.options = [text for text, _ in used.most_common() if text]
        comment.placeholder = "Enter goes on, Shift+Enter back; ↓ lists those used"
        mark = Text(seen[marks], description=label, continuous_update=False)
        boxes = {marks: mark.add_class("mark"), notes: comment.add_class("comment")}
        for column, (label, cells) in TICKS.items():
            if seen[column]:
                boxes[column] = Checkbox(seen[column] == cells[1], description=label)
        for column, box in boxes.items():
            box.observe(partial(self._save, item, seen, column), "value")
        return list(boxes.values())

    def _save(self, item: Item, seen: Cells, column: str, change: Any) -> None:
        """Write one cell, unless the sheet has changed there since it was `seen`."""
        text = TICKS[column][1][change.new] if column in TICKS else change.new.strip()
        self.unsaved.pop(column, None)
        try:
            sheet = self._read()
            now = sheet.cells_of(sheet.rows[item[1]]) if item in self.items() else {}
            if any(now.get(c) != seen[c] for c in (column, "version", "files version")):
                self.show(item) if now else self.move_on()
                return self._say("", f"{text!r}, as the sheet has changed here.")
            row = sheet.rows[item[1]] = sheet.row_of(now | {column: text})
            settle(row, sheet.assignment)
            sheet.save(is_one_entry=True)
        except (CourseError, OSError, ValueError) as error:
            try_again = partial(self._save, item, seen, column, change)
            self.unsaved[column] = f"{text!r} for {seen['student']}: {error}", try_again
            return self._say("")
        seen[column] = sheet.cells_of(row)[column]
        self._say(f"Saved {text!r} for {row.student}.")

    def _leave(self, button: Any) -> None:
        for _, try_again in list(self.unsaved.values()):
            try_again()
        if self.unsaved or button not in self.buttons:  # it may be an earlier item's
            return
        with suppress(CourseError, OSError):  # the next entry will say what is wrong
            self._read()
        if button.description == "Back" and self.item in (order := list(self.items())):
            return self.show(order[order.index(self.item) - 1])
        self.move_on(self.item)

    def _say(self, news: str, *faults: str) -> None:
        left = [part for (part, _), is_left in self.items().items() if is_left]
        count = f"Left: {left.count(self.item[0])} here, and {len(left)} in all."
        count = count if left else "Nothing is left. Run grade again to send it back."
        faults += tuple(why for why, _ in self.unsaved.values())
        alert = escape(" ".join(f"Not saved: {fault}" for fault in faults))
        self.message.value = f'{count} {escape(news)} <b role="alert">{alert}</b>'
