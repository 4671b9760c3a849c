"""What one person handed in: a notebook to run, and the rest for the marker."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from textwrap import shorten
from typing import Any

from course.files import file_digest, read_leniently, written_in
from course.hand_out.assignment import Assignment
from course.lms.blackboard import RECEIPT, is_receipt
from course.results import NO_NOTEBOOK, Note, Status
from course.take_in.download import Upload
from course.take_in.notebook import Unusable, Work

UNREADABLE, BLANK, NO_ANSWERS = -1, 0, 1  # as efforts
FEEDBACK = re.compile(r"(^|[\W_])feedback-on-[\w-]+\.(html|ipynb)$")
STARTER = re.compile(r"(readme|licen[cs]e|requirements|environment)(\.\w+)?", re.I)


@dataclass
class Submission:
    main: Upload  # the notebook if there is one, and otherwise the latest file
    notebook: Upload | None
    version: str
    others: list[Upload] = field(default_factory=list)  # for the marker to read
    notes: list[Note] = field(default_factory=list)

    def lateness(self, due: datetime | None) -> str | None:
        """Say how late it is: nothing if punctual, and None if that is not known."""
        senders = [upload.sender for upload in [self.main, *self.others]]
        time = max((sender.time for sender in senders if sender.time), default=None)
        if time and due:
            hours, minutes = divmod(-int((due - time).total_seconds() // 60), 60)
            late = f"handed in {time:%Y-%m-%d %H:%M}, {hours} h {minutes} min after"
            return f"{late} it was due" if time > due else ""
        if due and senders[0].lms == "Brightspace":
            return f"perhaps; the date in {senders[0].top} could not be read"
        if any(sender.is_late for sender in senders):
            return "handed in after it was due, as Canvas records"
        return None if senders[0].is_late is None else ""


def without_starters(uploads: list[Upload], assignment: Assignment) -> list[Upload]:
    """Leave out what the instructor supplied, unless a student has nothing else."""
    texts = {  # GitHub Classroom heads each student's README with badges of its own.
        u: " ".join(re.sub(r"(?m)^\[!\[.*", "", read_leniently(u.file.path)).split())
        for u in uploads
        if STARTER.fullmatch(u.name)
    }
    copies = Counter(text for text, _ in {(t, u.sender.who) for u, t in texts.items()})
    most = max(1, len({upload.sender.who for upload in uploads}) / 2)
    given = {file_digest(path) for path in assignment.path.parent.rglob("*")}
    theirs = [
        upload
        for upload in uploads
        if not FEEDBACK.search(upload.name)
        and (upload not in texts or (texts[upload] and copies[texts[upload]] <= most))
        and (upload.file.is_notebook or file_digest(upload.file.path) not in given)
    ]
    senders = {upload.sender.who for upload in theirs}
    return theirs + [upload for upload in uploads if upload.sender.who not in senders]


def choose(uploads: list[Upload], assignment: Assignment) -> Submission:
    """Take the latest notebook that holds work, and keep whatever else is new."""
    notebooks = [upload for upload in uploads if upload.file.is_notebook]
    effort = {u: _effort(u, assignment) for u in notebooks if len(notebooks) > 1}
    chosen = max(notebooks, key=lambda u: _merit(u, effort), default=None)
    version = "v" + file_digest(chosen.file.path)[:12] if chosen else NO_NOTEBOOK
    found = Submission(chosen or max(uploads, key=_order), chosen, version)
    files = [upload for upload in uploads if not upload.file.path.is_dir()]
    kept, earlier, rivals = [chosen] if chosen else [], [], []
    seen = {file_digest(upload.file.path) for upload in kept}
    for upload in sorted(files, key=_order, reverse=True):
        if (fingerprint := file_digest(upload.file.path)) in seen:
            continue
        seen.add(fingerprint)
        is_version = effort.get(upload, 0) > NO_ANSWERS
        if any(_replaces(new, upload, is_version and new is chosen) for new in kept):
            earlier.append(upload)
            continue
        if upload in effort:
            rivals.append(upload)
        if effort.get(upload) != BLANK and not _is_empty(upload):
            kept.append(upload)
    found.others = [upload for upload in kept if upload is not chosen]
    if not chosen:
        cause = f"no notebook was found, and the files are: {_listed(files) or 'none'}"
        found.notes.append(Note(Status.NO_NOTEBOOK, cause, is_told=True))
    elif rivals:
        cause = f"of several notebooks, {chosen.file} was graded, not {_listed(rivals)}"
        found.notes.append(Note(Status.LOOK, cause, is_told=True))
    if earlier:
        found.notes.append(Note(Status.OK, f"superseded: {_listed(earlier)}"))
    return found


def _merit(upload: Upload, effort: dict[Upload, int]) -> tuple[Any, ...]:
    done, modified = effort.get(upload, 0), upload.file.modified
    with_work = [other for other in effort if effort[other] > NO_ANSWERS]
    is_replaced = any(_replaces(other, upload, False) for other in with_work)
    attempt = not is_replaced, *_order(upload)[:2]
    # Times within a minute of each other are those of unpacking or downloading.
    is_newest = all(modified > other.file.modified - 60 for other in with_work)
    copy = [int(n) for n in re.findall(r"(?:\(|copy)(\d+)", upload.name, re.I)]
    return (
        min(done, NO_ANSWERS + 1),
        attempt,
        is_newest,
        done,
        _order(upload),
        modified,
        copy,
    )


def _order(upload: Upload) -> tuple[datetime, bool, int]:
    """The first two tell attempts apart; the last also orders the files of one."""
    sender = upload.sender
    return sender.time or datetime.min, bool(sender.is_late), sender.number


def _replaces(new: Upload, old: Upload, whatever_its_name: bool) -> bool:
    is_later = new.sender.lms == old.sender.lms and _order(new) > _order(old)
    if is_receipt(old.sender) or not is_later:
        return False
    if _order(new)[:2] > _order(old)[:2] and whatever_its_name:
        return True
    if new.sender.lms == "Canvas" and new.file.is_notebook:
        # It turns a second ps1.ipynb into ps1-1.ipynb.
        return len({re.sub(r"-\d+(?=\.\w+$)", "", u.name) for u in (new, old)}) == 1
    return new.name == old.name


def _effort(upload: Upload, assignment: Assignment) -> int:
    try:
        work = Work(assignment, upload.file.path)
    except Unusable:
        return UNREADABLE
    return BLANK if work.is_blank() else NO_ANSWERS + work.attempted()


def _is_empty(upload: Upload) -> bool:
    text = written_in(upload.file.path)
    if text and is_receipt(upload.sender):
        text = RECEIPT.sub("", text).strip()
    return text == ""


def _listed(uploads: list[Upload]) -> str:
    return shorten(", ".join(str(upload.file) for upload in uploads), 400)
