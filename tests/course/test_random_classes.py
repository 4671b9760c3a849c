"""In any class, each mark reaches its owner or is held with a question.

A class has namesakes, groups and resubmissions, and each roster is shuffled. The marks
all differ, so a total shows whose work it came from.
"""

import csv
import io
import random
from dataclasses import dataclass, field

import pytest

from tests.course.classroom import (
    answer,
    grade,
    gradebook,
    hand_in,
    imported,
    mark,
    read_rows,
    solved,
)

FIRST, LAST = ["Wei", "Ada", "Zoë", "Li"], ["Li", "Ng", "King", "Wei", "van Dyke"]
MOODLES = ["worksheet", "bare worksheet", "Moodle"]  # all in groups, or nobody
SYSTEMS = [*MOODLES, "Canvas", "Blackboard", "Brightspace", "plain"]
AUTOMATIC = 5


@dataclass(eq=False)
class Student:
    first: str
    last: str
    number: int
    places: dict = field(default_factory=dict)  # Moodle's numbers, by assignment
    groups: dict = field(default_factory=dict)
    totals: dict = field(default_factory=dict)

    @property
    def name(self):
        return f"{self.first} {self.last}"

    @property
    def user(self):
        return f"u{self.number}"


class Term:
    def __init__(self, seed, course):
        self.random, self.course = random.Random(seed), course
        self.system, choice = SYSTEMS[seed % len(SYSTEMS)], self.random.choice
        self.students = [
            Student(choice(FIRST), choice(LAST), 1000 + n) for n in range(6)
        ]
        self.students.append(Student(*self.students[0].name.split(" ", 1), 1006))
        self.owners = {}  # by assignment, and then by the start of a file's path
        self.marks = iter(self.random.sample(range(1, 500), 100))

    def shuffled(self):
        return self.random.sample(self.students, len(self.students))

    def hand_in(self, name):
        start = 1 + 7 * len(self.owners)
        for place, student in enumerate(self.shuffled(), start):
            student.places[name] = place
        waiting, self.owners[name] = self.shuffled()[self.random.randrange(3) :], {}
        has_groups = self.random.random() < 0.4
        while waiting:
            size = self.random.choice([1, 2, 3]) if has_groups else 1
            members, waiting = waiting[:size], waiting[size:]
            number = start + len(self.owners[name])  # which is some participant's too
            is_group = has_groups and (len(members) > 1 or self.system in MOODLES)
            group = f"Team {name} {'ABCDEFG'[number - start]}" if is_group else ""
            top = self.top(members[0], group, number, name)
            self.owners[name][top] = members
            for member in members:
                member.groups[name] = group
            self.write(name, top, 1)

    def top(self, student, group, number, name):
        sender, place = group or student.name, student.places[name]
        match self.system:
            case "Canvas":
                letters = (group or student.last + student.first).replace(" ", "")
                return f"{letters.lower()}_{student.number}_"
            case "Blackboard":
                return f"{name}_{group or student.user}_attempt_"
            case "Brightspace":
                return f"{9000 + place if group else student.number}-5 - {sender} - "
            case "plain":
                return f"{sender}_{name} ({place})"
        return f"{sender}_{number if group else place}_assignsubmission_file/"

    def write(self, name, top, attempt):
        ending = {
            "Canvas": f"{attempt}_a{'-1' if attempt > 1 else ''}.ipynb",
            "Blackboard": f"2026-10-0{attempt}-09-00-00_a.ipynb",
            "Brightspace": f"Oct {attempt}, 2026 900 AM/a.ipynb",
            "plain": ".ipynb",
        }.get(self.system, "a.ipynb")
        notebook = solved(changes={"agree": f"{top} {attempt}"}) | {"metadata": {}}
        hand_in(self.course.parent / name / f"{top}{ending}", notebook)

    def roster(self, name):
        """Write the roster for an assignment, or with no name for the gradebook."""
        titles, lines = [name] if name else list(self.owners), []
        for s in self.shuffled():
            line = {"Last Name": s.last, "First Name": s.first, "Username": s.user}
            if self.system == "Canvas":
                line = {"Student": f"{s.last}, {s.first}", "ID": s.number}
                line |= {"SIS Login ID": s.user} | {f"{t} (1)": "" for t in titles}
            elif name and "worksheet" in self.system:
                line = {"Identifier": f"Participant {s.places[name]}"}
                line["Full name"] = s.name
                if self.system == "worksheet":
                    line["Email address"] = f"{s.user}@example.org"
                line |= {"Status": "", "Group": s.groups.get(name, ""), "Grade": ""}
            elif self.system != "Blackboard":
                line = {"Name": s.name, "Email": f"{s.user}@example.org"}
            lines.append(line)
        text = io.StringIO()
        csv.writer(text).writerows([list(lines[0]), *(x.values() for x in lines)])
        return hand_in(self.course.parent / "roster.csv", text.getvalue().encode())

    def grade(self, name, has_roster=True):
        options = ["--roster", str(self.roster(name))] if has_roster else []
        assert grade(self.course, self.course.parent / name, *options, name=name) == 0

    def mark(self, name, tops):
        for top in tops:
            points = next(self.marks) / 100
            mark(self.course, {top: points}, name)
            for student in self.owners[name][top]:
                student.totals[name] = round(AUTOMATIC + points, 2)

    def identified(self, text):
        """Return those whom a row of a roster, or a key in the register, stands for."""
        return [
            s
            for s in self.students
            if f"{s.number}" in text
            or any(f"articipant {place} " in f"{text} " for place in s.places.values())
        ]

    def totals_in(self, file, name):
        found = {}
        for line in csv.DictReader(imported(self.course, file).splitlines()):
            (student,) = self.identified(" ".join(line.values()))
            if cell := line.get("Grade") or line.get(f"{name} (1)") or line.get(name):
                found[student] = float(cell)
        return found

    def answer(self):
        """Answer the first question as someone who knows the class would."""
        entries = read_rows(self.course, "students")
        files = {
            row["download id"]: members
            for name, owners in self.owners.items()
            for row in read_rows(self.course, name)
            for top, members in owners.items()
            if row["file"].startswith(top)
        }
        listed = [e for e in entries if e["known as"].startswith("roster")]
        for entry in listed:
            named = [s for s in self.students if s.name == entry["student"]]
            files[entry["download id"]] = self.identified(entry["known as"]) or named
        asked = [e for e in entries if e["may be"] and e["download id"] in files]
        if not asked:
            return False
        entry, ids = asked[0], []
        for member in files[entry["download id"]]:
            theirs = [e for e in listed if files[e["download id"]] == [member]]
            theirs.sort(key=lambda e: bool(e["may be"]))
            ids += [e["id"] for e in theirs if e is not entry][:1]
        answer(self.course, entry["known as"], "; ".join(ids) or "no")
        return True

    def check(self, file, names, run):
        """Run and answer by turns. No total is ever wrong, and at last none waits."""
        for _ in range(30):
            run()
            found = {name: self.totals_in(file, name) for name in names}
            for name, totals in found.items():
                assert totals == {
                    student: student.totals.get(name) for student in totals
                }
            if not self.answer():
                break
        for name, totals in found.items():
            assert set(totals) == {s for s in self.students if name in s.totals}


@pytest.mark.parametrize("seed", range(14))
def test_each_mark_reaches_its_owner_or_is_held_with_a_question(
    course, runs, twin, seed
):
    term = Term(seed, course)
    for name in "toy", "two":
        term.hand_in(name)
        # Only a roster shows that two plain files of one name are two people's.
        term.grade(name, has_roster=term.system == "plain" or seed % 3)
        again = term.random.choice(list(term.owners[name]))
        term.mark(name, [top for top in term.owners[name] if top != again])
        term.write(name, again, 2)
        term.grade(name)
        term.mark(name, [again])
        term.check(name, [name], lambda name=name: term.grade(name))
    term.check(
        "gradebook", term.owners, lambda: gradebook(course, "--roster", term.roster(""))
    )
    sums = [row["total (20)"] for row in read_rows(course, "gradebook")]
    wanted = [sum(student.totals.values()) for student in term.students]
    assert sorted(map(float, sums)) == pytest.approx(sorted(wanted))
