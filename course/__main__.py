"""The commands of make.py that concern the assignments."""

import argparse
import io
import math
import sys
from pathlib import Path

from course import ROOT, CourseError
from course.grade import grade
from course.limits import Limits
from course.release import release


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


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python3 make.py")
    commands = main.add_subparsers(dest="command", required=True)
    releasing = commands.add_parser("release", description="Write student versions.")
    grading = commands.add_parser(
        "grade",
        description="Grade submissions. This runs students' code with your rights.",
    )
    grading.add_argument("name", help="the assignment, such as ps1")
    grading.add_argument("folder", type=Path, help="the submissions")
    for option, default, meaning in (
        ("--seconds", Limits.seconds, "time for one cell"),
        ("--memory-mb", Limits.memory_mb, "memory for one notebook"),
        ("--output-mb", Limits.output_mb, "output of one cell"),
    ):
        text = f"{meaning} (default: {default})"
        grading.add_argument(
            option, type=positive, default=float(default), metavar="N", help=text
        )
    grading.add_argument(
        "--rerun", action="store_true", help="run unchanged notebooks again"
    )
    grading.add_argument(
        "--semicolons", action="store_true", help="write semicolons and decimal commas"
    )
    grading.add_argument(
        "--encoding", type=code_page, help="code page of marks not saved as UTF-8"
    )
    for command in (releasing, grading):
        command.add_argument(
            "--course",
            type=Path,
            default=ROOT / "assignments",
            metavar="FOLDER",
            help="holds source/, and receives all results (default: assignments)",
        )
    return main


def main(arguments: list[str]) -> int:
    options = parser().parse_args(arguments)
    try:
        if options.command == "release":
            release(options.course)
            return 0
        return grade(
            options.course,
            options.name,
            options.folder,
            Limits(options.seconds, options.memory_mb, options.output_mb),
            rerun=options.rerun,
            encoding=options.encoding,
            semicolons=options.semicolons,
        )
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
