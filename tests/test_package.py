import ast
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

import traffic_lib

FOLDER = Path(traffic_lib.__file__).parent


def printed_by(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True).strip()


def test_importing_the_library_loads_nothing_heavy():
    heavy = "{'matplotlib', 'sympy', 'scipy', 'IPython'}"
    program = f"import sys, traffic_lib; print({heavy} & set(sys.modules))"
    assert printed_by(program) == "set()"


def test_every_module_is_an_attribute_of_the_package():
    program = "import traffic_lib as tl; print(tl.plots.JAM, tl.normalisation.__name__)"
    assert printed_by(program) == "#D55E00 traffic_lib.normalisation"
    assert re.fullmatch(r"\d+\.\d+\.\d+", traffic_lib.__version__)
    with pytest.raises(AttributeError, match="no attribute 'plot'"):
        _ = traffic_lib.plot


def imports_of(path):
    """The files of the library that this one imports, even within a function."""
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    files = set()
    for name in filter(lambda name: name.startswith("traffic_lib"), names):
        place = FOLDER.parent.joinpath(*name.split("."))
        tries = place.with_suffix(".py"), place.parent.with_suffix(".py")
        files.add(next(filter(Path.exists, tries), place.parent / "__init__.py"))
    return files


def layer(path):
    top = path.relative_to(FOLDER).parts[0]
    return {"core.py": "core", "_support": "support", "_engine": "engine"}.get(
        top, "public"
    )


def test_imports_run_one_way():
    imports = {path: imports_of(path) for path in FOLDER.rglob("*.py")}
    graphlib.TopologicalSorter(imports).prepare()  # which raises an error for a circle
    assert {
        (layer(path), layer(used)) for path in imports for used in imports[path]
    } == {
        *(("public", used) for used in ("public", "engine", "core", "support")),
        *(("engine", used) for used in ("engine", "core", "support")),
        ("support", "support"),
    }


def test_the_guide_maps_every_file_of_the_engine():
    guide = (FOLDER.parent / "docs" / "contributing.md").read_text(encoding="utf-8")
    files = [
        path.relative_to(FOLDER / "_engine")
        for path in FOLDER.glob("_engine/**/[!_]*.py")
    ]
    assert (
        files and [file for file in files if f"`{file.as_posix()}`" not in guide] == []
    )


def test_the_map_names_every_file():
    files = [*FOLDER.glob("[!_]*.py"), *FOLDER.glob("[!_]*/__init__.py")]
    names = {path.relative_to(FOLDER).parts[0] for path in files}
    assert set(re.findall(r"\b(\w+\.py|\w+(?=/ ))", traffic_lib.__doc__)) == names


def test_the_exact_solution_fits_the_decimals_of_a_32_bit_python():
    program = """
import decimal
decimal.MAX_EMAX, decimal.MIN_EMIN, Context = 425_000_000, -425_000_000, decimal.Context

def narrow(**options):
    assert options["Emax"] <= decimal.MAX_EMAX and options["Emin"] >= decimal.MIN_EMIN
    return Context(**options)

decimal.Context = narrow
from traffic_lib import *
print(round(stationary_state(Road(3000, 0.3, 0.6)).current(), 9))
"""
    assert printed_by(program) == "0.375"
