"""Build, test and teach from the book. Usage: python3 make.py COMMAND

  book                   execute the notebooks and build the HTML book
  test [PYTEST ARGS]     build the book, then run every test
  lab                    open the chapters in JupyterLab
  pdf                    build the printable book (needs TeX)
  refresh [PAGE...]      renumber, format and execute pages, and store their outputs
  preview PAGE...        build single pages and save screenshots of them
  release                write the students' versions of the assignments
  grade NAME FOLDER      grade a folder of submissions
  bench                  run the benchmarks

The first command that you run installs the pinned tools into .venv.
"""

# This file keeps to old syntax, so that an old Python gets as far as saying so.
import hashlib
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.sha256"
UNFINISHED = VENV / "unfinished"

COMMANDS = {
    "book": ["tools", "book"],
    "test": ["tools", "test"],
    "lab": ["tools", "lab"],
    "pdf": ["tools", "pdf"],
    "refresh": ["tools", "refresh"],
    "preview": ["tools", "preview"],
    "release": ["course", "release"],
    "grade": ["course", "grade"],
    "bench": ["benchmarks"],
}


def wanted_stamp() -> str:
    # The path counts too: a .venv that was moved still points at the old checkout.
    pins = (ROOT / "requirements.txt").read_bytes()
    return hashlib.sha256(pins + bytes(ROOT)).hexdigest()


def set_up() -> None:
    """Bring .venv into line with requirements.txt, unless it already is."""
    usable = PYTHON.exists() and not UNFINISHED.exists()
    if usable and STAMP.exists() and STAMP.read_bytes() == wanted_stamp().encode():
        return
    print("Installing the pinned tools into .venv; this takes a few minutes.")
    sys.stdout.flush()
    if not usable or subprocess.call([str(PYTHON), "-m", "pip", "--version"]):
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv.")
        UNFINISHED.touch()
    install = [str(PYTHON), "-m", "pip", "install", "--quiet"]
    for arguments in (["-r", "requirements.txt"], ["--no-deps", "-e", "."]):
        if subprocess.call(install + arguments, cwd=str(ROOT)):
            sys.exit("The installation failed, as shown above. Run this again.")
    # Python reads this link to the library in the locale's encoding, and will not
    # start if that fails. A relative path is plain ASCII wherever the checkout is.
    for link in VENV.rglob("site-packages/*traffic_lib.pth"):
        link.write_bytes(os.path.relpath(ROOT, link.parent).encode())
    STAMP.write_bytes(wanted_stamp().encode())
    UNFINISHED.unlink(missing_ok=True)


def put_first(variable: str, folder: Path) -> None:
    rest = os.environ.get(variable)
    os.environ[variable] = str(folder) + (os.pathsep + rest if rest else "")


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        versions = OLDEST_PYTHON + tuple(sys.version_info[:2])
        sys.exit("This needs Python %d.%d or newer, and you have %d.%d." % versions)
    if not arguments or arguments[0] in ("-h", "--help", "help"):
        print(__doc__)
        return 0
    if arguments[0] not in COMMANDS:
        sys.exit("There is no command %r.\n\n%s" % (arguments[0], __doc__))

    os.environ["PYTHONUTF8"] = "1"
    set_up()
    put_first("PATH", PYTHON.parent)
    put_first("PYTHONPATH", ROOT)
    # So that this python3 kernel wins over any that the user has installed.
    put_first("JUPYTER_PATH", VENV / "share" / "jupyter")
    command = [str(PYTHON), "-P", "-m"] + COMMANDS[arguments[0]] + arguments[1:]
    process = subprocess.Popen(command)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # The command got the same Ctrl-C, and ends in its own way.


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to carry on.")
