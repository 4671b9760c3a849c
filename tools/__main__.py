"""The commands of make.py that concern the book."""

import argparse
import sys
from pathlib import Path

from tools import build


def existing_page(name: str) -> Path:
    page = Path(name).resolve()
    if page.suffix not in (".ipynb", ".md") or not page.is_file():
        raise argparse.ArgumentTypeError(
            f"{name} is not an existing .ipynb or .md file"
        )
    return page


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python3 make.py")
    commands = main.add_subparsers(dest="command", required=True)
    commands.add_parser("book", description="Build the HTML book.")
    commands.add_parser("pdf", description="Build the printable book.")

    refresh = commands.add_parser("refresh", description="Bring pages up to date.")
    refresh.add_argument("pages", nargs="*", type=existing_page, help="default: all")
    refresh.add_argument(
        "--numbers-only", action="store_true", help="renumber, but do not execute"
    )

    preview = commands.add_parser("preview", description="Screenshot single pages.")
    preview.add_argument("pages", nargs="+", type=existing_page)
    preview.add_argument("--dark", action="store_true", help="use the dark theme")
    preview.add_argument("--phone", action="store_true", help="390 pixels wide")
    return main


def main(arguments: list[str]) -> int:
    # These two hand their arguments on to pytest and JupyterLab.
    if arguments[:1] == ["test"]:
        return build.test(arguments[1:])
    if arguments[:1] == ["lab"]:
        return build.lab(arguments[1:])

    options = parser().parse_args(arguments)
    if options.command == "refresh":
        from tools.refresh import refresh

        return refresh(options.pages, numbers_only=options.numbers_only)
    if options.command == "preview":
        from tools.preview import preview

        return max(preview(p, options.dark, options.phone) for p in options.pages)
    return build.book() if options.command == "book" else build.pdf()


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
