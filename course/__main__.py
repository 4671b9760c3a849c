"""The commands of make.py that concern the assignments."""

import io
import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from course import ROOT, CourseError
from course.hand_out.assignment import assignment_names
from tools import cut_start_up_time


def positive(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise ArgumentTypeError(f"must be a positive number, not {text!r}")


def code_page(name: str) -> str:
    with suppress(LookupError):
        "a".encode(name)
        return name
    raise ArgumentTypeError(f"{name!r} is no known encoding, such as cp1252")


def deadline(text: str) -> datetime:
    with suppress(ValueError):
        time = datetime.fromisoformat(text if len(text) > 10 else f"{text} 23:59:59")
        if time.tzinfo is None:
            return time
    raise ArgumentTypeError(f"must be like '2026-10-01 17:00', with no zone: {text!r}")


def number(default: float | None, meaning: str) -> dict[str, Any]:
    meaning += f" (default: {default or 'one a core'})"
    return {"type": positive, "default": default, "metavar": "N", "help": meaning}


COURSE = {"--course": {"type": Path, "default": ROOT / "assignments"}}
TABLES: dict[str, Any] = {
    "--roster": {"type": Path, "help": "the LMS's gradebook, or a list of names"},
    "--column": {"action": "append", "help": "the roster's column, as ps1=TITLE"},
    "--semicolons": {"action": "store_true", "help": "write ; and decimal commas"},
    "--encoding": {"type": code_page, "help": "code page of a CSV not in UTF-8"},
}
RUNNING: dict[str, Any] = {
    "name": {"help": "the assignment, such as ps1"},
    "download": {"type": Path, "help": "a zip or folder, to be run with your rights"},
    "--due": {"type": deadline, "help": "the deadline, as '2026-10-01 17:00'"},
    "--jobs": number(None, "notebooks at a time"),
    "--seconds": number(60, "time for one cell"),
    "--memory-mb": number(2000, "memory for one notebook"),
    "--output-mb": number(10, "output of one cell"),
    "--unpack-mb": number(2000, "size of the unpacked download"),
    "--rerun": {"action": "store_true", "help": "run unchanged notebooks again"},
}
# Each is imported only when it is run, for every build of the book calls `release`.
COMMANDS = {
    "release": ("course.hand_out.release:release", COURSE),
    "grade": ("course.grade:grade", RUNNING | TABLES | COURSE),
    "gradebook": ("course.send_back.gradebook:gradebook", TABLES | COURSE),
}


def column_titles(options: Namespace) -> dict[str, str]:
    """Read each --column ps1=TITLE; when grading, TITLE alone will do."""
    titles = {}
    for text in vars(options).get("column") or []:
        name, _, title = text.partition("=")
        if name not in assignment_names(options.course):
            name, title = getattr(options, "name", ""), text
        if not (name and title.strip() and options.roster):
            raise CourseError("--column takes ASSIGNMENT=TITLE, and needs --roster.")
        titles[name] = title.strip()
    return titles


def main(arguments: list[str]) -> int:
    cut_start_up_time()
    parser = ArgumentParser(prog="python3 make.py")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (_, settings) in COMMANDS.items():
        command = commands.add_parser(name)
        for option, setting in settings.items():
            command.add_argument(option, **setting)
    options = parser.parse_args(arguments)
    try:
        options.titles = column_titles(options)
        return resolve_name(COMMANDS[options.command][0])(options) or 0
    except (CourseError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Run the same command to carry on.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name need not fit the terminal
    sys.exit(main(sys.argv[1:]))
