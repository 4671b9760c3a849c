"""The JavaScript states the rules a second time. These tie it to the Python."""

import itertools
import math

import numpy as np
import pytest

from tools import ROOT
from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    bulk_density,
    configurations,
    correlation_length,
    evolve,
    measure,
    predecessors,
    simulate,
    stationary_state,
    successors,
    wall_distribution,
)
from traffic_lib.eden import is_garden_of_eden, is_recurrent, split
from traffic_lib.product_states import free_probability, jam_probability
from traffic_lib.representations import simple_representation
from traffic_lib.ring import fundamental_diagram
from traffic_lib.spectrum import eigenvalues
from traffic_lib.widgets._beyond import exclusion_profile
from traffic_lib.widgets._script import joined
from traffic_lib.widgets._solution import route_weights

RATES = [*itertools.product([0, 0.005, 0.375, 0.5, 0.995, 1], repeat=2)][1:]
DRIVERS = {"fukui-ishibashi": FukuiIshibashi, "nagel-schreckenberg": NagelSchreckenberg}
every_speed = pytest.mark.parametrize("v_max", range(1, 6))


@pytest.fixture(scope="module")
def js(browser):
    page = browser.new_page()
    modules = (ROOT / "traffic_lib/widgets/js/model").glob("*.js")
    page.add_script_tag(content=joined(*(f"model/{file.name}" for file in modules)))
    page.evaluate("""() => {
        let seed = 1;
        Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    }""")
    yield page.evaluate
    page.close()


@every_speed
def test_steps_pasts_and_parts_of_every_configuration(js, v_max):
    texts, road = configurations(8), Road(8, 0.3, 0.6, v_max)
    found = js(
        """([texts, road, v]) => texts.map((t) => [
        Object.fromEntries(successors(t, road)), predecessors(t, v),
        Boolean(findForbiddenWord(t, v)), threeParts(t, v)])""",
        [texts, vars(road), v_max],
    )
    for text, results in zip(texts, found, strict=True):
        assert results == [
            pytest.approx(successors(road, text)),
            predecessors(text, v_max),
            is_garden_of_eden(text, v_max),
            list(split(text, v_max)) if is_recurrent(text, v_max) else None,
        ]


@every_speed
def test_random_steps_have_the_right_odds(js, v_max):
    road = Road(7, 0.3, 0.6, v_max)
    counts = js(
        """(road) => {
            const cars = {}, wall = Array(road.length + 1).fill(0);
            for (let n = 0, now = randomStreams(road, 3, 4); n < 200000; n++) {
                const start = trafficOf(toCars("0000001"));
                const text = toText(randomRoadStep(start, road).cars);
                cars[text] = (cars[text] ?? 0) + 1 / 200000;
                now = stepWalled(road, now);
                if (n % 3 === 0) now = randomStreams(road, now.z, now.y);
                wall[now.y - 1] += 1 / 200000;
            }
            return [cars, wall];
        }""",
        vars(road),
    )
    assert counts[0] == pytest.approx(successors(road, "0000001"), abs=0.005)
    assert counts[1] == pytest.approx(wall_distribution(road), abs=0.01)


@pytest.mark.parametrize(("name", "kind"), DRIVERS.items())
@pytest.mark.parametrize(("v_max", "noise"), [(1, 0), (2, 1), (3, 0), (3, 1), (5, 0)])
def test_every_ring_takes_the_same_steps(js, name, kind, v_max, noise):
    texts = configurations(7)
    found = js(
        """([texts, v_max, drivers, noise]) => texts.map((text) => {
            let now = { cars: toCars(text), moved: new Uint8Array(7).fill(v_max) };
            for (let t = 0; t < 3; t++) now = stepRing(now, { v_max, drivers, noise });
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


@every_speed
def test_a_ring_is_measured_only_once_it_has_settled(js, v_max):
    currents = js(
        """(v_max) => Array.from({ length: 49 }, (_, count) => {
            const ring = emptyTraffic(48);
            setCount(ring, count);
            return settledCurrent(ring, { v_max, noise: 0 });
        })""",
        v_max,
    )
    assert currents == pytest.approx(fundamental_diagram(np.arange(49) / 48, v_max))


@pytest.mark.parametrize("name", DRIVERS)
def test_a_noisy_ring_settles_at_the_same_current(js, name):
    found = js(
        """(drivers) => {
            const ring = emptyTraffic(200);
            setCount(ring, 70);
            return settledCurrent(ring, { v_max: 3, noise: 0.3, drivers });
        }""",
        name,
    )
    measured = measure(Ring(200, 70, 3), 2000, drivers=DRIVERS[name](0.3), seed=1)
    assert found == pytest.approx(measured.current, abs=0.015)


@every_speed
def test_bulk_densities(js, v_max):
    for family, alpha, beta in [("free", 0.1, 0.9), ("jam", 0.9, 0.3)]:
        found = js("bulkDensities", vars(Road(6, alpha, beta, v_max)))
        assert found[family] == pytest.approx(bulk_density(alpha, beta, v_max))


@pytest.mark.parametrize("v_max", [1, 2])
def test_the_short_chain_has_the_stationary_state_as_its_limit(js, v_max):
    for rates in RATES[:-1]:
        road = Road(v_max + 1, *rates, v_max)
        law = js(
            """(road) => {
                const T = transitionMatrix(road.length, road);
                return limitOf(T[0], T);
            }""",
            vars(road),
        )
        exact = map(stationary_state(road).probability, configurations(road.length))
        assert law == pytest.approx([*exact], abs=1e-10)


@pytest.mark.parametrize(
    ("kind", "exact", "rate"),
    [("free", free_probability, 0.3), ("jam", jam_probability, 0.6)],
)
def test_product_states(js, kind, exact, rate):
    texts = configurations(7)
    found = js(
        """([kind, texts]) => texts
            .map((text) => productState(kind, text, { alpha: 0.3, beta: 0.6 }))
            .map(({ weight, Z }) => weight / Z)""",
        [kind, texts],
    )
    assert found == pytest.approx([exact(text, rate) for text in texts])


@pytest.mark.parametrize("v_max", [1, 2])
def test_the_routes_of_the_matrix_product_add_up_to_the_stationary_state(js, v_max):
    texts, road = configurations(7), Road(7, 0.3, 0.6, v_max)
    total, routes = js(
        """([road, texts]) => [
            partitionFunction(representation(road), 7),
            texts.map((text) => routeWeights(representation(road), text)),
        ]""",
        [vars(road), texts],
    )
    exact = [*map(stationary_state(road).probability, texts)]
    np.testing.assert_allclose(np.sum(routes, axis=1) / total, exact, 1e-9)
    in_stills = [route_weights(road, text) for text in texts]
    np.testing.assert_allclose(routes, in_stills, 1e-9, 1e-18)
    if v_max == 2:
        assert math.isclose(
            total, simple_representation(0.3, 0.6).partition_function(7)
        )


@pytest.mark.parametrize(("v_max", "word"), [(1, "100110"), (2, "000011")])
def test_the_bulk_relation_is_the_miss_of_the_smallest_master_equation(js, v_max, word):
    for alpha, beta in [(0.3, 0.6), (0.8, 0.45)]:
        road, ratios = Road(6, alpha, beta, v_max), np.array([-0.7, 0.4, 1.3, 2.9])
        pasts = predecessors(word, v_max)
        weights, drawn = js(
            """([road, ratios, texts]) => [
                ratios.map((r) => texts.map((text) =>
                    total(routeWeights(withNumbers(road, r, 1), text)))),
                ratios.map((r) => bulkMiss(road, r)),
            ]""",
            [vars(road), list(ratios), [word, *pasts]],
        )
        misses = weights @ np.array([1, *(-successors(road, t)[word] for t in pasts)])
        # What the chapters cancel from both sides.
        slow = (alpha * beta) ** 2 * (1 - alpha) * (1 - beta) * ratios
        shared = slow if v_max == 1 else (1 - alpha) ** 2 * (1 - beta)
        assert misses == pytest.approx(shared * np.array(drawn))


def test_a_braking_car_stands_and_the_others_drive_on(js):
    cars = js(
        """() => {
            const now = trafficOf(toCars("100100100"));
            return toText(stepRing(now, { v_max: 2, noise: 0 }, 3).cars);
        }"""
    )
    assert cars == "001100001"


def test_the_three_ratios_are_those_of_the_eigenvalues(js):
    for alpha, beta in itertools.product([0.05, 0.375, 0.5, 0.95], repeat=2):
        roots = js("(r) => wallRoots(r).map((z) => z.re)", vars(Road(6, alpha, beta)))
        assert sorted(roots) == pytest.approx(
            sorted(-(beta**2) / eigenvalues(alpha, beta).free)
        )


@every_speed
def test_covariances(js, v_max):
    for rates, site in itertools.product([(0.3, 0.4), (1, 0.5), (0.2, 1)], [1, 9, 20]):
        road = Road(20, *rates, v_max)
        both = js(
            "([road, site]) => [...bothOccupied(road, solveRoad(road), site)]",
            [vars(road), site],
        )
        state = stationary_state(road)
        product = state.density() * state.density()[site - 1]
        np.testing.assert_allclose(both - product, state.covariance(site - 1), 0, 1e-10)


@every_speed
def test_the_modes_add_up_to_the_law_of_the_wall(js, v_max):
    grid = itertools.product([0.05, 0.375, 0.5, 0.95], [0.05, 0.5, 0.95], [6, 40])
    for alpha, beta, length in grid:
        road = Road(length, alpha, beta, v_max)
        terms = js("(road) => wallModes(road).map((mode) => mode.term)", vars(road))
        assert len(terms) == 2 * v_max - 1
        np.testing.assert_allclose(
            np.sum(terms, axis=0), wall_distribution(road), 1e-6, err_msg=str(road)
        )


@every_speed
def test_the_profile_at_every_time(js, v_max):
    for length, *rates in [(6, 0.3, 0.6), (23, 0.7, 0.4), (9, 1, 1), (9, 1, 0)]:
        road = Road(length, *rates, v_max)
        found = js(
            """(road) => [...Array(61).keys()].map(evolve(road, 60))
                .map(({ free, jam }) => [...free].map((x, i) => x + jam[i]))""",
            vars(road),
        )
        np.testing.assert_allclose(found, evolve(road, 60).density, 0, 1e-12)


@pytest.mark.parametrize("rates", [(0.2, 0.7), (0.9, 0.3), (1, 1), (0.3, 0.3)])
def test_the_exclusion_process_against_its_full_chain(js, rates):
    words, (alpha, beta) = configurations(6), rates
    generator = np.zeros((64, 64))
    for n, word in enumerate(words):
        padded = f"1{word}0"  # a full reservoir, and an empty one
        for bond, rate in enumerate([alpha, 1, 1, 1, 1, 1, beta]):
            if padded[bond : bond + 2] == "10":
                after = padded[:bond] + "01" + padded[bond + 2 :]
                generator[n, [int(after[1:-1], 2), n]] += rate, -rate
    law = np.linalg.lstsq(np.c_[generator, np.ones(64)].T, np.eye(65)[-1])[0]
    density = law @ np.array([[*word] for word in words], dtype=int)

    exact, measured = js(
        """(process) => {
            const cars = new Uint8Array(6), seen = Array(6).fill(0);
            for (let n = 0; n < 500000; n++) {
                tryHop(cars, process);
                cars.forEach((car, i) => (seen[i] += car / 500000));
            }
            return [solveExclusion(process), seen];
        }""",
        {"alpha": alpha, "beta": beta, "length": 6},
    )
    assert exact["density"] == pytest.approx(density)
    assert exact["current"] == pytest.approx(beta * density[-1])
    assert measured == pytest.approx(density, abs=0.02)
    assert exclusion_profile(6, alpha, beta) == pytest.approx(density)
