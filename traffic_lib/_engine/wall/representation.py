"""A matrix product for every maximum speed, made from the wall (chapter 15).

A configuration's weight is a sum over the wall's states of two factors. One is the
state's own weight, a product of matrices that ``minors.py`` finds. The other is
the chance that the two streams draw the configuration, a product over windows. This
file joins them: the switch S is the window that ends on the jam's rear car.
"""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from traffic_lib._engine.wall.minors import wall_product
from traffic_lib._support.exact import Multiplier
from traffic_lib._support.numbers import as_decimal
from traffic_lib._support.types import Array, Number, Vector
from traffic_lib.core import configurations, p_free, p_jam


def wall_entries(alpha: Number, beta: Number, v: int) -> dict[str, Any]:
    """Return the fields of a WallRepresentation, in the rates' own kind of number."""
    if isinstance(alpha, float | Decimal):  # terms cancel, so round only at the end
        exact, kind = wall_entries(Fraction(alpha), Fraction(beta), v), type(alpha)
        return dict(converted(exact, float if kind is float else as_decimal))
    left, F, X, J, right, no_jam = wall_product(alpha, beta, v)
    words, times_F, times_J = configurations(v), Multiplier(F), Multiplier(J)

    def drawn(word: str, y: int, per_state: Array) -> Array:
        """Sum per_state[h] times the chance of the word with h holes behind y."""
        total = np.zeros_like(per_state[0])
        for h in range(y):
            if chance := wall_state_chance(word, y - h - 1, y, alpha, beta):
                total = total + per_state[h] * chance
        return np.asarray(total)

    # No window ends on a wall within the first v sites, so the left vector holds those.
    left_jam = dict.fromkeys(words, np.zeros_like(left))
    for y in range(1, v + 1):
        left = times_F(left)
        walls = np.array([Multiplier(X[h])(left) for h in range(y)])
        left_jam = {w: times_J(left_jam[w] + drawn(w, y, walls)) for w in words}

    switches = np.array([[times_J(row) for row in matrix] for matrix in X])
    free_words = [word for word in words if word.count("1") < 2]
    return {
        "alpha": alpha,
        "beta": beta,
        "F": F,
        "J": J,
        "X": X,
        "switch": {word + "1": drawn(word, v + 1, switches) for word in free_words},
        "left_free": times_F(left),
        "left_jam": left_jam,
        "right_free": {word: drawn(word, v + 1, no_jam) for word in words},
        "right_jam": right,
    }


def wall_state_chance(word: str, z: int, y: int, alpha: Number, beta: Number) -> Number:
    """Return the chance that the wall state (z, y) draws the word, of v_max sites."""
    free, holes, jam = word[:z], word[z : y - 1], word[y - 1 :]
    if "1" in holes or jam.startswith("0"):
        return 0
    chances = [p_free(free[i:], alpha) for i in range(len(free))]
    chances += [p_jam(jam[: i + 1], beta) for i in range(1, len(jam))]
    return math.prod(chances)


def end_vectors(entries: Mapping[str, Any]) -> tuple[dict[str, Vector], ...]:
    """Join the free and jammed halves of each word's left and right vectors."""
    left, right = {}, {}
    for word, jam in entries["left_jam"].items():
        left[word] = np.append(entries["left_free"] * int(word.count("1") < 2), jam)
        right[word] = np.append(entries["right_free"][word], entries["right_jam"])
    return left, right


def converted(value: Any, convert: Callable[[Number], Number]) -> Any:
    """Return the same entries in another kind of number."""
    if isinstance(value, dict):
        return {key: converted(entry, convert) for key, entry in value.items()}
    if isinstance(value, np.ndarray):
        return np.array([convert(x) for x in value.flat]).reshape(value.shape)
    return convert(value)
