"""The JavaScript states the rules a second time. These tie it to the Python."""

import itertools
import math

import numpy as np
import pytest

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    configurations,
    correlation_length,
    predecessors,
    simulate,
    stationary_state,
    successors,
    wall_distribution,
)
from traffic_lib.eden import is_garden_of_eden, is_recurrent, split
from traffic_lib.representations import simple_representation
from traffic_lib.spectrum import eigenvalues
from traffic_lib.widgets._script import joined

RATES = [*itertools.product([0, 0.005, 0.375, 0.5, 0.995, 1], repeat=2)][1:]
every_speed = pytest.mark.parametrize("v_max", range(1, 6))


@pytest.fixture(scope="module")
def js(browser):
    page = browser.new_page()
    modules = ["automaton", "eden", "matrices", "phases", "wall"]
    page.add_script_tag(content=joined(*(f"model/{name}.js" for name in modules)))
    yield page.evaluate
    page.close()


@every_speed
def test_steps_pasts_and_parts_of_every_configuration(js, v_max):
    texts, road = configurations(8), Road(8, 0.5, 0.5, v_max)
    found = js(
        """([texts, v]) => texts.map((t) => [successors(t, v), predecessors(t, v),
        Boolean(findForbiddenWord(t, v)), threeParts(t, v)])""",
        [texts, v_max],
    )
    for text, results in zip(texts, found, strict=True):
        assert results == [
            list(successors(road, text)),
            predecessors(text, v_max),
            is_garden_of_eden(text, v_max),
            list(split(text, v_max)) if is_recurrent(text, v_max) else None,
        ]


@every_speed
def test_random_steps_have_the_right_odds(js, v_max):
    road = Road(7, 0.3, 0.6, v_max)
    counts = js(
        """(road) => {
            let seed = 1;
            Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
            const cars = {}, wall = Array(road.length + 1).fill(0);
            for (let n = 0, state = 0; n < 200000; n++) {
                const text = toText(randomRoadStep(toCars("0000001"), road).cars);
                cars[text] = (cars[text] ?? 0) + 1 / 200000;
                state = randomWallStep(road, state);
                wall[Math.floor(state / (road.v_max + 1))] += 1 / 200000;
            }
            return [cars, wall];
        }""",
        vars(road),
    )
    assert counts[0] == pytest.approx(successors(road, "0000001"), abs=0.005)
    assert counts[1] == pytest.approx(wall_distribution(road), abs=0.01)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("fukui-ishibashi", FukuiIshibashi), ("nagel-schreckenberg", NagelSchreckenberg)],
)
@pytest.mark.parametrize(("v_max", "noise"), [(1, 0), (2, 1), (3, 0), (3, 1), (5, 0)])
def test_every_ring_takes_the_same_steps(js, name, kind, v_max, noise):
    texts = configurations(7)
    found = js(
        """([texts, v, name, noise]) => texts.map((text) => {
            let now = { cars: toCars(text), moved: new Uint8Array(7).fill(v) };
            for (let t = 0; t < 3; t++) now = stepRing(now, v, name, () => noise);
            return [...now.cars];
        })""",
        [texts, v_max, name, noise],
    )
    for text, cars in zip(texts, found, strict=True):
        ring = Ring(7, text.count("1"), v_max)
        assert cars == list(simulate(ring, 3, initial=text, drivers=kind(noise))[-1])


@every_speed
def test_exact_profiles_agree_to_ten_decimals(js, v_max):
    roads = [Road(6, *rates, v_max) for rates in RATES]
    roads += [
        Road(1000, *rates, v_max) for rates in [*RATES[::4], (0.375, 0.5), (1, 1)]
    ]
    for road in roads:
        density, current, xi = js(
            """(road) => {
                const { density, current } = solveRoad(road);
                return [[...density], current, correlationLength(road)];
            }""",
            vars(road),
        )
        state = stationary_state(road)
        np.testing.assert_allclose(
            density, state.density(), 0, 1e-10, err_msg=str(road)
        )
        assert current == pytest.approx(state.current(), abs=1e-10)
        assert xi == pytest.approx(correlation_length(road.alpha, road.beta, v_max))


def test_eigenvalues(js):
    for rates in [(0, 0), *RATES]:
        found = js("([a, b]) => eigenvalues(a, b)", list(rates))
        for family, roots in eigenvalues(*rates)._asdict().items():
            assert found[family] == pytest.approx(roots, abs=1e-7)


def test_weights_of_the_matrix_product(js):
    texts, matrices = configurations(7), simple_representation(0.3, 0.6)
    found = js(
        "(ts) => ts.map((t) => matrixProduct(simpleRepresentation(0.3, 0.6), t))", texts
    )
    for text, product in zip(texts, found, strict=True):
        assert math.isclose(product["weight"], matrices.weight(text), rel_tol=1e-10)
        assert math.isclose(product["total"], matrices.partition_function(7))
