"""Call Jupyter Book, pytest and JupyterLab in the way that the project needs."""

import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

from tools import ROOT, command, pyodide
from tools.environment import ONE_THREAD, clean_environment

JUPYTER_BOOK = command("jupyter_book.cli.main")
NO_TEX = """\
The PDF needs XeLaTeX and latexmk, and {missing} was not found. Install:

  Debian, Ubuntu  sudo apt-get install latexmk texlive-xetex texlive-latex-extra \\
                      texlive-fonts-recommended fonts-texgyre fonts-texgyre-math \\
                      fonts-freefont-otf fonts-dejavu
  macOS           MacTeX
  Windows         TeX Live"""


def _build(builder: str, root: Path, python: Path | None = None) -> int:
    """Build with warnings as errors."""
    options = ["--builder", builder, "--warningiserror", "--keep-going", "--quiet"]
    result = subprocess.run(
        [*JUPYTER_BOOK, "build", ".", *options],
        cwd=root,
        env=clean_environment() | {pyodide.VARIABLE: str(python or "")},
        stdout=subprocess.DEVNULL,
    )
    if result.returncode:
        # Sphinx warns only of pages that it reads, so have it read them all again.
        shutil.rmtree(root / "_build" / ".doctrees", ignore_errors=True)
        print("The book did not build; the reasons are above.", file=sys.stderr)
    return result.returncode


def book(root: Path = ROOT, python: Path | None = None) -> int:
    """Build the site; `python` is a Pyodide distribution for it to carry."""
    print("Building the book.", flush=True)
    if status := _build("html", root, python):
        return status
    index = root / "_build" / "html" / "index.html"
    print(
        f"The book is built. Open this in a browser:\n\n  {index.as_uri()}\n\n"
        "To run its code there too, serve it with `python3 make.py serve`.",
        flush=True,
    )
    return 0


def pdf(root: Path = ROOT) -> int:
    for program in ("xelatex", "latexmk"):
        if shutil.which(program) is None:
            print(NO_TEX.format(missing=program), file=sys.stderr)
            return 1
    print("Building the book for print.", flush=True)
    if status := _build("latex", root):
        return status
    tex = root / "_build" / "latex" / "traffic-exactly.tex"
    options = ["-g", "-xelatex", "-interaction=nonstopmode", "-halt-on-error"]
    print("Typesetting.", flush=True)
    result = subprocess.run(
        ["latexmk", "-norc", *options, tex.name],
        cwd=tex.parent,
        env=clean_environment(),
        capture_output=True,
    )
    log = tex.with_suffix(".log")
    lines = log.read_text("utf-8", "replace").splitlines() if log.exists() else []
    if result.returncode:
        errors = [i for i, line in enumerate(lines) if line.startswith("!")]
        reason = "\n".join(lines[errors[0] :][:12]) if errors else ""
        print(reason or result.stderr.decode(errors="replace"), file=sys.stderr)
        print(f"TeX failed. Its full log is {log}", file=sys.stderr)
        return result.returncode
    faults = ("Missing character", "LaTeX Warning: Reference")
    for line in sorted({x for x in lines if x.startswith(faults)}):
        print(f"warning: {line}", file=sys.stderr)
    print(f"The PDF is built:\n\n  {tex.with_suffix('.pdf')}\n", flush=True)
    site = root / "_build" / "html"
    if not (site / "index.html").exists():
        return 0
    print("Linking it from the site.", flush=True)
    return _build(
        "html", root, site / "pyodide" if (site / "pyodide").exists() else None
    )


def test(arguments: list[str], python: Path | None = None) -> int:
    # loadscope keeps the cells of a notebook in one process, and in order.
    workers = ["-n", str(min(4, os.cpu_count() or 1)), "--dist", "loadscope"]
    pytest = [sys.executable, "-m", "pytest", *workers, *arguments]
    environment = os.environ | ONE_THREAD
    return book(python=python) or subprocess.call(pytest, cwd=ROOT, env=environment)


def lab(arguments: list[str]) -> int:
    # JupyterLab answers Ctrl-C itself, by asking whether to shut down.
    signal.signal(signal.SIGINT, lambda *_: None)
    folder, notebook = ROOT, "book/welcome.ipynb"
    if arguments and arguments[0].endswith(".ipynb"):
        path, arguments = Path(arguments[0]).resolve(), arguments[1:]
        if not path.is_file():
            sys.exit(f"There is no notebook at {path}.")
        folder, notebook = path.parent, quote(path.name)
    start = f"--LabApp.default_url=/lab/tree/{notebook}"
    jupyterlab = [sys.executable, "-m", "jupyterlab", start, *arguments]
    return subprocess.call(jupyterlab, cwd=folder)
