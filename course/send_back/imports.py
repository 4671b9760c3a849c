"""The file to import into the LMS: who is who, the final totals, and nothing else."""

import re
from pathlib import Path

from course import CourseError
from course.files import write
from course.hand_out.assignment import Assignment
from course.lms.base import Person
from course.lms.canvas import points_possible
from course.mark.sheet import Row
from course.mark.totals import standing
from course.tables import as_text, format_number, gist, parse_number
from course.who.roster import IDENTITY, Roster


class Column:
    """The roster's column for one assignment, which is added if there is none."""

    def __init__(self, roster: Roster, assignment: Assignment, titles: dict[str, str]):
        self.roster, self.table, self.assignment = roster, roster.table, assignment
        self.filled: list[Person] | None = None  # None if it cannot be filled
        self.index = self._find(assignment.name, titles.get(assignment.name))

    def _find(self, assignment: str, wanted: str | None) -> int:
        lms, headings = self.roster.lms, self.table.headings
        title = "Grade" if self.roster.is_worksheet else wanted or assignment
        titles = lms.titles(self.table)
        words = r"[\W_]*".join(re.findall(r"[^\W\d_]+|\d+", title))
        pattern = rf"(?i)(?<![^\W_]){words}(?![^\W_]|\.\d)"
        near = [i for i in titles if lms.name and re.search(pattern, titles[i])]
        found = [i for i, heading in enumerate(headings) if heading.strip() == title]
        found = found or [i for i in titles if gist(titles[i]) == gist(title)]
        # "PS1: Detectors" is ours, but "PS1 quiz" may not be.
        phrases = {i: map(gist, re.split(r"[:()–—]| - ", titles[i])) for i in near}
        found = found or [i for i in near if gist(title) in phrases[i]]
        if len(found) == 1:
            return found[0]
        if found or near or (lms.name and titles and not wanted):
            choices = "".join(f"\n  {headings[i]}" for i in found or near or titles)
            raise CourseError(
                f"Which column of {self.table.path} is for {assignment}? Name one with "
                f'--column "{assignment}=TITLE"; a new title adds a column.{choices}'
            )
        for line in self.table.lines:
            line.append("")
        headings.append(lms.new_column.format(title))
        return len(headings) - 1

    def fill(self, people: dict[str, Person], rows: dict[str, Row]) -> None:
        """Enter the final totals, scaled if the LMS has another maximum."""
        index, full = self.index, self.assignment.full
        heading = self.table.headings[index]
        stated = self.roster.lms.maximum(self.table, index)
        most, has_comma = _maximum(stated or f"{full:g}", self.table.delimiter)
        if most is None:
            print(f"No totals for {heading}: cannot read its maximum, {stated!r}.")
            return
        if (most := most or full) != full:
            print(f"{heading} is out of {most:g}, so marks out of {full:g} are scaled.")
        for line in points_possible(self.table):
            line[index] = stated or format_number(full)
        self.filled = []
        for id_, person in people.items():
            total = standing(rows[id_], self.assignment).final
            if total is None or person.is_excused(index):
                continue
            name, old, new = person.who.name, person.mark(index), total * most / full
            text, number = format_number(new, has_comma), parse_number(old)
            if old and (number is None or abs(number - new) > 0.01):  # not rounding
                print(f"  {name} has {old} there, and will have {text}.")
            for line in person.lines:
                line[index] = text
            self.filled.append(person)
        print(f"Totals to import under {heading}: {len(self.filled)}.")


def save_import(stem: Path, roster: Roster, columns: list[Column]) -> list[Path]:
    """An LMS takes an old blank for a change, so other columns and rows stay out."""
    table, lms = roster.table, roster.lms
    path = stem.with_suffix(table.path.suffix if table.delimiter == "\t" else ".csv")
    if path.resolve() == table.path.resolve():
        raise CourseError(f"{path} is written by grading. Name the LMS's own export.")
    if not (filled := [c.index for c in columns if c.filled is not None]):
        return []
    gists, needed = list(map(gist, table.headings)), [*IDENTITY, *lms.needed]
    kept = [i for i, name in enumerate(gists) if name in needed or i in filled]
    kept.sort(key=lambda i: gists[i] == "endoflineindicator")
    marked = {person for column in columns for person in column.filled or []}
    people = [person for person in roster.people if person in marked or not lms.name]
    lines = [table.headings, *points_possible(table)]
    lines += [line for person in people for line in person.lines]
    cells = [[_for_lms(line[i]) for i in kept] for line in lines]
    write(path, table.as_csv(cells, lms.name == "Blackboard").encode(table.encoding))
    return [path]


def _for_lms(cell: str) -> str:
    """Numbers and Moodle's dashes must reach the LMS as they are."""
    return as_text(cell) if re.search(r"[^\d .,+-]", cell) else cell


def _maximum(text: str, delimiter: str) -> tuple[float | None, bool]:
    """Return the number, if it is one, and whether decimals follow a comma."""
    text = re.sub(r"[\s'\u2019]", "", text)
    is_english = delimiter != ";" and re.fullmatch(r"\d,\d{3}|\d{2,3}\.\d{3}", text)
    if re.fullmatch(r"\d+[.,]\d{3}", text) and not is_english:
        return None, False  # decimals, or thousands?
    text = re.sub(r"[.,](?=\d{3}[.,])|(?<=^\d),(?=\d{3}$)", "", text)
    has_comma = "," in text or (delimiter == ";" and "." not in text)
    is_number = re.fullmatch(r"\d+([.,]\d*)?([eE][+-]?\d\d?)?", text)
    return float(text.replace(",", ".")) if is_number else None, has_comma
