"""Build, test and teach from the book. Usage: python3 make.py COMMAND

  book                   execute the notebooks and build the HTML book;
                         --pyodide FOLDER puts Python for the browser in it too
  serve [--port N]       serve the built book on localhost, so that its code can run
  test [PYTEST ARGS]     build the book, then run every test
  lab [NOTEBOOK]         open the chapters, or a marking form, in JupyterLab
  pdf                    build the printable book (needs TeX)
  refresh [PAGE...]      renumber, format and execute pages, and store their outputs
  preview PAGE...        build single pages and save screenshots of them
  release                write the students' versions of the assignments
  grade NAME DOWNLOAD    grade a zip or folder of submissions
  gradebook              join the totals of all the assignments
  bench                  run the benchmarks

The first command that you run installs the pinned tools into .venv.
"""

# This file keeps to old syntax, so that an old Python gets as far as saying so.
import ast
import hashlib
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = [str(PYTHON), "-I", "-X", "utf8", "-m", "pip"]
STAMP = VENV / "installed.sha256"
UNFINISHED = VENV / "unfinished"

COMMANDS = {
    "book": ["tools", "book"],
    "serve": ["tools", "serve"],
    "test": ["tools", "test"],
    "lab": ["tools", "lab"],
    "pdf": ["tools", "pdf"],
    "refresh": ["tools", "refresh"],
    "preview": ["tools", "preview"],
    "release": ["course", "release"],
    "grade": ["course", "grade"],
    "gradebook": ["course", "gradebook"],
    "bench": ["benchmarks"],
}

# Of the user's pip settings, only these count: they say how to reach the packages.
PIP_SETTINGS = (
    "index-url", "extra-index-url", "no-index", "find-links", "keyring-provider",
    "proxy", "cert", "client-cert", "trusted-host",
    "timeout", "default-timeout", "retries", "cache-dir", "no-cache-dir",
)  # fmt: skip


def wanted_stamp() -> str:
    # The path counts too: a .venv that was moved still points at the old checkout.
    pins = (ROOT / "requirements.txt").read_bytes()
    return hashlib.sha256(pins + bytes(ROOT)).hexdigest()


def without(prefix: str, environment: "dict[str, str]") -> "dict[str, str]":
    return {k: v for k, v in environment.items() if not k.upper().startswith(prefix)}


def python_environment() -> "dict[str, str]":
    """Leave out PYTHONPATH and its kin, which can shadow a pin or disable assert."""
    return dict(without("PYTHON", dict(os.environ)), PYTHONUTF8="1")


def pip_environment() -> "dict[str, str]":
    """Leave out settings such as "user" and "target", which would install elsewhere."""
    environment = without("PIP_", python_environment())
    # A variable outranks the files, so these two undo what would silence the list.
    asking = dict(environment, PIP_QUIET="0", PIP_PYTHON=str(PYTHON))
    if "PIP_CONFIG_FILE" in os.environ:
        asking["PIP_CONFIG_FILE"] = os.environ["PIP_CONFIG_FILE"]
    command = PIP + ["config", "list"]
    listing = subprocess.run(command, env=asking, stdout=subprocess.PIPE).stdout
    in_files = dict(x.partition("=")[::2] for x in listing.decode().splitlines())
    for setting in PIP_SETTINGS:
        variable = "PIP_" + setting.upper().replace("-", "_")
        written = in_files.get("install." + setting, in_files.get("global." + setting))
        if variable in os.environ:
            environment[variable] = os.environ[variable]
        elif written:
            environment[variable] = ast.literal_eval(written)
    return dict(environment, PIP_CONFIG_FILE=os.devnull)


def set_up() -> None:
    """Bring .venv into line with requirements.txt, unless it already is."""
    usable = PYTHON.exists() and not UNFINISHED.exists()
    if usable and STAMP.exists() and STAMP.read_bytes() == wanted_stamp().encode():
        return
    print("Installing the pinned tools into .venv; this takes a few minutes.")
    sys.stdout.flush()
    if not usable or subprocess.call(PIP + ["--version"]):
        if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv.")
        UNFINISHED.touch()
    install, environment = PIP + ["install", "--quiet"], pip_environment()
    for arguments in (["-r", "requirements.txt"], ["--no-deps", "-e", "."]):
        if subprocess.call(install + arguments, cwd=str(ROOT), env=environment):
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
    # So that this python3 kernel wins over any that the user has installed.
    put_first("JUPYTER_PATH", VENV / "share" / "jupyter")
    command = [str(PYTHON), "-P", "-m"] + COMMANDS[arguments[0]] + arguments[1:]
    process = subprocess.Popen(
        command, env=dict(python_environment(), PYTHONPATH=str(ROOT))
    )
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
