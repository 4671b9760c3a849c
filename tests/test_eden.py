import json
from pathlib import Path

import pytest

from traffic_lib import (
    Road,
    configurations,
    count_garden_of_eden,
    count_recurrent,
    garden_of_eden_states,
    predecessors,
    stationary_state,
    transition_matrix,
)
from traffic_lib.eden import is_garden_of_eden, is_recurrent, split

REFERENCE = json.loads(Path(__file__).with_name("reference_values.json").read_text())


@pytest.mark.parametrize("v_max", range(1, 6))
@pytest.mark.parametrize("length", [6, 10])
def test_words_and_predecessors_agree_with_the_full_chain(length, v_max):
    road = Road(length, 0.4, 0.6, v_max)
    texts = configurations(length)
    columns = transition_matrix(road).toarray().T
    state = stationary_state(road, "enumeration")
    for text, column in zip(texts, columns, strict=True):
        assert predecessors(text, v_max) == [texts[i] for i in column.nonzero()[0]]
        assert is_garden_of_eden(text, v_max) == (not column.any())
        assert is_recurrent(text, v_max) == (state.probability(text) > 0)
    gardens = [text for text in texts if not predecessors(text, v_max)]
    assert list(garden_of_eden_states(length, v_max)) == gardens
    assert count_garden_of_eden(length, v_max) == len(gardens)
    assert count_recurrent(length, v_max) == sum(is_recurrent(t, v_max) for t in texts)


@pytest.mark.parametrize("case", REFERENCE["counts"])
def test_counts_match_the_reference(case):
    size = case["length"], case["v_max"]
    assert count_garden_of_eden(*size) == case["garden_of_eden"]
    assert count_recurrent(*size) == case["recurrent"]


def test_long_counts_are_exact():
    # Words without 1100 obey a(n) = 2 a(n - 1) - a(n - 4), as it cannot overlap itself.
    allowed = [1, 2, 4, 8]
    while len(allowed) <= 1000:
        allowed.append(2 * allowed[-1] - allowed[-4])
    assert count_garden_of_eden(1000, v_max=1) == 2**1000 - allowed[1000]


@pytest.mark.parametrize(
    "parts",
    [
        ("000", "", ""),
        ("", "", "111"),
        ("0", "100", "10"),
        ("00", "", "101"),
        ("1000", "100100", "1"),
        ("", "100", "1100100"),
        ("10010000", "", "11"),
    ],
)
def test_split(parts):
    assert split("".join(parts)) == parts


def test_refusals_name_their_cause():
    with pytest.raises(ValueError, match="transient"):
        split("11001000")
    with pytest.raises(ValueError, match="limit is 26.*count_garden_of_eden"):
        garden_of_eden_states(40)
    with pytest.raises(ValueError, match="length.*10,000"):
        count_recurrent(10**9)
    with pytest.raises(ValueError, match="too many predecessors"):
        predecessors("000011001" * 200 + "1")
