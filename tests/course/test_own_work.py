import importlib
import inspect
import json
import pkgutil
import sys
from contextlib import suppress

import pytest

import traffic_lib
from course.own_work import LibraryUsed, own_work
from tools import ROOT
from traffic_lib import Road
from traffic_lib import stationary_state as mine
from traffic_lib.representations import simple_representation

ROAD = Road(4, 0.3, 0.6)


def test_a_call_is_noticed_under_any_name_even_if_errors_are_swallowed():
    refused = pytest.raises(LibraryUsed, match="stationary_state")
    with refused, own_work(), suppress(Exception):
        mine(ROAD, method="enumeration")


def test_a_method_of_an_object_made_earlier_is_noticed():
    state = mine(ROAD, method="enumeration")
    with pytest.raises(LibraryUsed, match="density"), own_work():
        state.density()


@pytest.mark.parametrize("allowed", ["solve", "stationary_state"])
def test_what_is_allowed_may_call_the_rest_of_the_library(allowed):
    profiler = sys.getprofile()
    with own_work(allowed):
        state = mine(Road(4, 0.3, 0.6), method="enumeration")
    assert state.current() > 0
    assert sys.getprofile() is profiler


def test_only_the_helpers_are_allowed_to_every_task():
    allowed = set()
    for _, name, _ in pkgutil.iter_modules(traffic_lib.__path__):
        if name.startswith("_") or name in ("plots", "road", "widgets"):
            continue
        module = importlib.import_module(f"traffic_lib.{name}")
        for key, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and not key.startswith("_"):
                # It is enough to enter the function, so any arguments will do.
                parameters = inspect.signature(function).parameters.values()
                nothing = [None for p in parameters if p.kind != p.KEYWORD_ONLY]
                with suppress(LibraryUsed):
                    with own_work(), suppress(Exception):
                        list(function(*nothing))
                    allowed.add(f"{name}.{key}")
    assert allowed == {"chain.configurations", "core.configurations", "core.windows"}


def test_a_debugger_still_sees_the_students_code():
    def answer():
        return mine(ROAD, method="enumeration")

    entered, previous = [], sys.gettrace()
    sys.settrace(lambda frame, event, argument: entered.append(frame.f_code))
    try:
        with pytest.raises(LibraryUsed), own_work():
            answer()
    finally:
        sys.settrace(previous)
    assert answer.__code__ in entered


@pytest.fixture(params=["", "e1ec127", None], ids=["711a101", "e1ec127", "now"])
def edition(request):
    """The cell as each release's handouts carry it."""
    if request.param is None:
        return own_work
    handout = ROOT / "tests/released" / request.param / "handouts/ps1.ipynb"
    sources = ["".join(c["source"]) for c in json.loads(handout.read_bytes())["cells"]]
    names = {}
    exec(next(source for source in sources if "def own_work" in source), names)
    return names["own_work"]


@pytest.mark.parametrize(
    ("module", "name", "arguments"),
    [
        ("spectrum", "eigenvalues", ([0.3, 0.4], 0.6)),
        ("spectrum", "free_cubic", (0.3, 0.6)),
        ("normalisation", "partition_function", (ROAD,)),
        ("product_states", "jam_probability", ("0101", 0.6)),
        ("phases", "bulk_current", (ROAD,)),
        ("wall", "correlation_length", (0.3, 0.6)),
        ("wall", "wall_distribution", (ROAD,)),
        ("representations", "wall_representation", (0.3, 0.6)),
        ("core", "de_gier", (0.3, 0.6)),
    ],
)
def test_a_function_goes_by_its_own_name_and_module(edition, module, name, arguments):
    function = getattr(importlib.import_module(f"traffic_lib.{module}"), name)
    for allowed in (module, name):
        with edition(allowed):
            function(*arguments)
    with pytest.raises(AssertionError, match=rf"traffic_lib's {name}\.$"), edition():
        function(*arguments)


def test_a_representations_methods_belong_to_its_module(edition):
    with edition("representations"):
        assert simple_representation(0.3, 0.6).weight("0101") > 0
