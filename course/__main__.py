"""The commands of make.py that concern the assignments."""

import argparse
import io
import math
import sys
from datetime import datetime
from pathlib import Path

from course import ROOT, CourseError
from course.archive import UNPACK_MB
from course.assignment import assignment_names
from course.grade import Options, grade
from course.gradebook import gradebook
from course.limits import Limits
from course.release import release
from tools import cut_start_up_time


def positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a positive number, not {text!r}")


def code_page(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        message = f"{name!r} is not a known encoding, such as cp1252 or mac_roman"
        raise argparse.ArgumentTypeError(message) from None
    return name


def deadline(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text if len(text) > 10 else f"{text} 23:59:59")
        if time.tzinfo is None:
            return time
    except ValueError:
        pass
    message = f"must be like '2026-10-01 17:00', by the LMS's clock, not {text!r}"
    raise argparse.ArgumentTypeError(message)


def column_titles(options: argparse.Namespace) -> dict[str, str]:
    """Read each --column ps1=TITLE; when grading, TITLE alone will do."""
    titles, names = {}, assignment_names(options.course)
    for text in options.column:
        name, _, title = text.partition("=")
        if name not in names:
            name, title = getattr(options, "name", ""), text
        if not (name and title.strip() and options.roster):
            raise CourseError("--column takes ASSIGNMENT=TITLE, and needs --roster.")
        titles[name] = title.strip()
    return titles


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python3 make.py")
    commands = main.add_subparsers(dest="command", required=True)
    releasing = commands.add_parser("release", description="Write student versions.")
    grading = commands.add_parser(
        "grade",
        description="Grade submissions. This runs students' code with your rights.",
    )
    joining = commands.add_parser("gradebook", description="Join all the totals.")
    grading.add_argument("name", help="the assignment, such as ps1")
    grading.add_argument("download", type=Path, help="the submissions: a zip or folder")
    grading.add_argument(
        "--due",
        type=deadline,
        metavar="TIME",
        help="the deadline, as '2026-10-01 17:00'",
    )
    grading.add_argument(
        "--jobs",
        type=positive,
        metavar="N",
        help="notebooks at a time (default: one a core)",
    )
    for option, default, meaning in (
        ("--seconds", Limits.seconds, "time for one cell"),
        ("--memory-mb", Limits.memory_mb, "memory for one notebook"),
        ("--output-mb", Limits.output_mb, "output of one cell"),
        ("--unpack-mb", UNPACK_MB, "size of the unpacked download"),
    ):
        text = f"{meaning} (default: {default})"
        grading.add_argument(
            option, type=positive, default=float(default), metavar="N", help=text
        )
    grading.add_argument(
        "--rerun", action="store_true", help="run unchanged notebooks again"
    )
    for command in (grading, joining):
        add = command.add_argument
        add(
            "--roster",
            type=Path,
            metavar="FILE",
            help="the LMS's gradebook, or a list of names",
        )
        add(
            "--column",
            action="append",
            default=[],
            metavar="NAME=TITLE",
            help="the roster's column for an assignment",
        )
        add(
            "--semicolons",
            action="store_true",
            help="write semicolons and decimal commas",
        )
        add(
            "--encoding", type=code_page, help="code page of a CSV that is not in UTF-8"
        )
    for command in (releasing, grading, joining):
        command.add_argument(
            "--course",
            type=Path,
            default=ROOT / "assignments",
            metavar="FOLDER",
            help="holds source/, and receives all results (default: assignments)",
        )
    return main


def main(arguments: list[str]) -> int:
    cut_start_up_time()
    options = parser().parse_args(arguments)
    try:
        if options.command == "release":
            release(options.course)
            return 0
        titles = column_titles(options)
        if options.command == "gradebook":
            gradebook(
                options.course,
                options.roster,
                titles,
                options.encoding,
                options.semicolons,
            )
            return 0
        limits = Limits(options.seconds, options.memory_mb, options.output_mb)
        choices = Options(
            rerun=options.rerun,
            encoding=options.encoding,
            semicolons=options.semicolons,
            roster=options.roster,
            column=titles.get(options.name),
            due=options.due,
            jobs=options.jobs and math.ceil(options.jobs),
            unpack_mb=options.unpack_mb,
        )
        return grade(options.course, options.name, options.download, limits, choices)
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
