"""The commands of make.py that concern the book."""

import argparse
import sys
from pathlib import Path

from tools import build, cut_start_up_time, pyodide, serve


def existing_page(name: str) -> Path:
    page = Path(name).resolve()
    if page.suffix not in (".ipynb", ".md") or not page.is_file():
        raise argparse.ArgumentTypeError(
            f"{name} is not an existing .ipynb or .md file"
        )
    return page


def distribution(name: str) -> Path:
    folder = Path(name).resolve()
    try:
        pyodide.needed_files(folder)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return folder


def site_options() -> argparse.ArgumentParser:
    options = argparse.ArgumentParser(
        "python3 make.py test", add_help=False, allow_abbrev=False
    )
    options.add_argument(
        "--pyodide",
        type=distribution,
        metavar="FOLDER",
        help=f"put this copy of Pyodide {pyodide.VERSION} in the site",
    )
    return options


def parser() -> argparse.ArgumentParser:
    main = argparse.ArgumentParser(prog="python3 make.py")
    commands = main.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "book", description="Build the HTML book.", parents=[site_options()]
    )
    commands.add_parser("pdf", description="Build the printable book.")

    server = commands.add_parser("serve", description="Serve the built book.")
    server.add_argument("--port", type=int, default=serve.PORT, help="default: 8000")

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
        site, rest = site_options().parse_known_args(arguments[1:])
        return build.test(rest, site.pyodide)
    if arguments[:1] == ["lab"]:
        return build.lab(arguments[1:])

    options = parser().parse_args(arguments)
    if options.command == "serve":
        return serve.serve(options.port)
    if options.command == "refresh":
        from tools.refresh import refresh

        return refresh(options.pages, numbers_only=options.numbers_only)
    if options.command == "preview":
        from tools.preview import preview

        return max(preview(p, options.dark, options.phone) for p in options.pages)
    return (
        build.book(python=options.pyodide) if options.command == "book" else build.pdf()
    )


if __name__ == "__main__":
    cut_start_up_time()
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
