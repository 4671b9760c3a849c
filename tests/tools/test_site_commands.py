"""`book --pyodide` and `serve`, on folders that stand in for the real ones."""

import json
import shutil
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from tools import pyodide, serve
from tools.__main__ import main

PACKAGES = "fonttools ipython matplotlib micropip numpy openblas pandas scipy ssl"
CORE = ["pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip"]


def distribution(folder, version=pyodide.VERSION):
    packages = {name: {"file_name": f"{name}.whl"} for name in PACKAGES.split()}
    packages["scipy"]["depends"] = ["numpy", "openblas"]
    lock = {"info": {"version": version}, "packages": packages}
    (folder / "pyodide-lock.json").write_text(json.dumps(lock))
    for name in CORE + [package["file_name"] for package in packages.values()]:
        (folder / name).touch()
    return folder


def test_only_what_the_book_needs_of_pyodide_is_copied(tmp_path):
    target = tmp_path / "site/pyodide"
    pyodide.place(distribution(tmp_path), target)
    pyodide.place(target, target)
    assert (target / "openblas.whl").exists() and not (target / "pandas.whl").exists()
    pyodide.place(None, target)
    assert not target.exists()


def test_a_folder_that_cannot_be_removed_stops_the_build(tmp_path, monkeypatch):
    def in_use(folder):
        raise PermissionError(13, "used by another process")

    monkeypatch.setattr(shutil, "rmtree", in_use)
    with pytest.raises(SystemExit, match="used by another process.*Close any program"):
        pyodide.place(None, tmp_path / "pyodide")


@pytest.mark.parametrize("command", ["book", "test"])
@pytest.mark.parametrize(
    ("version", "absent", "reason"),
    [
        (pyodide.VERSION, "pyodide-lock.json", "has no readable pyodide-lock.json"),
        (pyodide.VERSION, "openblas.whl", "lacks openblas.whl"),
        ("0.29.0", "pandas.whl", "holds Pyodide 0.29.0"),
    ],
)
def test_a_wrong_folder_is_refused_at_once(
    tmp_path, capsys, command, version, absent, reason
):
    (distribution(tmp_path, version) / absent).unlink()
    with pytest.raises(SystemExit):
        main([command, "--pyodide", str(tmp_path)])
    assert reason in capsys.readouterr().err


@pytest.fixture
def site(tmp_path):
    (tmp_path / "_build/html").mkdir(parents=True)
    (tmp_path / "_build/html/index.html").write_text("The book")
    return tmp_path


def test_serve_prints_an_address_that_works(site):
    code = (
        "import pathlib, sys, tools.serve as s; s.serve(0, pathlib.Path(sys.argv[1]))"
    )
    command = [sys.executable, "-c", code, site]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[-1]
            with build_opener(ProxyHandler({})).open(address) as answer:
                assert answer.read() == b"The book"
        finally:
            process.terminate()


def test_serve_keeps_to_localhost_and_says_what_stops_it(site):
    with serve.server(site, 0) as first:
        assert first.server_address[0] == "127.0.0.1"
        with pytest.raises(SystemExit, match="Choose another with --port"):
            serve.serve(first.server_port, site)
    with pytest.raises(SystemExit, match="make.py book"):
        serve.serve(0, site / "unbuilt")
