"""Which file or folder of a download stands for which sender."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from course.lms import github
from course.lms.base import Sender, plain_sender
from course.lms.blackboard import Blackboard, named_by_receipts
from course.lms.brightspace import Brightspace
from course.lms.canvas import Canvas, is_test_student
from course.lms.moodle import Moodle
from course.take_in.archive import File

# Canvas is last, as the others' names can look like its own.
READERS = Moodle().sender, Blackboard().sender, Brightspace().sender, Canvas().sender
# Folders into which an instructor sorts a class.
BATCH = re.compile(
    r"submissions|download|^(archive|late|on.?time|e-?mail(ed|s)?|extensions?)$"
    r"|^(section|tutorial|lab|class)(([\W_]+|\d)\w{0,4})?$",
    re.I,
)


class Upload(NamedTuple):
    file: File
    sender: Sender

    @property
    def name(self) -> str:
        """What the student called the file."""
        last = self.file.parts[-1]
        return self.sender.own_name or last if last == self.sender.top else last


def lms_sender(parts: list[str], assignment: str) -> Sender | None:
    """Read the first of these names that an LMS gave."""
    found = (read(top, assignment) for read in READERS for top in parts)
    return next(filter(None, found), None)


def read_download(files: list[File], assignment: str, title: str) -> list[Upload]:
    """Pair each file with its sender; `title` is the name of the whole."""
    senders = dict(_read(files, 0, title, assignment))
    senders |= named_by_receipts(senders)
    for file in [file for file in senders if is_test_student(senders[file].who)]:
        print(f"{file} is from Canvas's Test Student, and is left out.")
        del senders[file]
    return [Upload(*pair) for pair in senders.items()]


def _read(
    files: list[File], depth: int, parent: str, assignment: str
) -> Iterator[tuple[File, Sender]]:
    tops = _tops(files, depth)
    work = [top for top in tops if any(file.is_notebook for file in tops[top])]
    batches = [t for t in work if _is_batch(tops[t], depth, len(work) == 1, assignment)]
    folders = [top for top in tops if _is_folder(tops[top][0], depth)]
    clones = [top for top in folders if _is_in_clone(tops[top][0], depth)]
    senders = {top: _sender(tops[top][0], depth, assignment) for top in tops}
    senders |= github.senders(parent, folders, clones)
    has_strays = (work and batches == work) or any(s.lms for s in senders.values())
    for top, inside in tops.items():
        if top in batches:
            yield from _read(inside, depth + 1, top, assignment)
        elif has_strays and not (senders[top].lms or top in work or top in folders):
            print(f"{inside[0]} is no student's submission; look at it yourself.")
        else:
            yield from ((file, senders[top]) for file in inside)


def _sender(file: File, depth: int, assignment: str) -> Sender:
    sender = lms_sender([file.parts[depth]], assignment)
    path = "/".join(file.parts[: depth + 1])
    return sender or plain_sender(path, _is_folder(file, depth), assignment)


def _is_batch(inside: list[File], depth: int, is_alone: bool, assignment: str) -> bool:
    """Say if a folder holds students, and so is not one."""
    notebooks = [f for f in inside if f.is_notebook and len(f.parts) > depth + 1]
    own, children = _sender(inside[0], depth, assignment), _tops(notebooks, depth + 1)
    senders = [_sender(files[0], depth + 1, assignment) for files in children.values()]
    # One student may have several notebooks, but seldom under two names.
    names = {sender.who.key for sender in senders if not sender.who.is_local}
    is_class = is_alone and len(names) > 1 + any(s.who.is_local for s in senders)
    is_from_lms = any(sender.lms for sender in senders)
    if own.lms:  # a course's code can look like Canvas's numbers
        is_upload = own.lms != "Canvas" or ("." in own.own_name and not is_from_lms)
        return is_class and not is_upload
    if len(children) == 1 and _is_batch(notebooks, depth + 1, is_alone, assignment):
        return True
    is_nobodys = own.who.is_local or BATCH.search(own.who.name)
    return is_class or is_from_lms or bool(is_nobodys and names)


def _tops(files: list[File], depth: int) -> dict[str, list[File]]:
    tops = defaultdict(list)
    for file in files:
        tops[file.parts[depth]].append(file)
    return tops


def _is_folder(file: File, depth: int) -> bool:
    return len(file.parts) > depth + 1 or file.path.is_dir()


def _is_in_clone(file: File, depth: int) -> bool:
    folders = file.path.parents[: len(file.parts) - depth - 1]  # from the file upwards
    return bool(folders) and (folders[-1] / ".git").exists()
