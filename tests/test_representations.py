"""The paper's algebra, in symbols, and each of its misprints."""

import dataclasses
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Matrix, eye

from traffic_lib import Road, configurations, stationary_state
from traffic_lib.representations import diagonal_representation, simple_representation
from traffic_lib.spectrum import eigenvalues, free_cubic, jam_cubic

a, b, x = sympy.symbols("alpha beta x")
SIMPLE = simple_representation(a, b)


def relations(rep):
    """Each relation as left side minus right side; `printed` ones are the misprints."""
    F, J, S1, S2, S3 = map(Matrix, (rep.F, rep.J, rep.S1, rep.S2, rep.S3))
    LF, L01, L10, L11 = (
        Matrix(vector).T
        for vector in (rep.left_free, rep.left_jam_01, rep.left_jam_10, rep.left_jam_11)
    )
    RF, RJ = Matrix(rep.right_free), Matrix(rep.right_jam)
    A, B = 1 - a, 1 - b
    U = b**2 * S3 * J**2 + b * F * S2 * J + F**2 * S1
    V = A * F * S3 + b * S3 * J + F * S2
    W = A * B * S2 + a * b * (A - b) * S3
    f2 = (
        a * LF * S3 * J
        - a * A * B * LF * (S2 + A * S3) * J
        - a * b * B * L01 * J**2
        - a**2 * LF * F * S3
    )
    return {
        "bulk 1": S2 * J - a * F * (S2 + A * S3),
        "bulk 2": b * (a * b * S3 + S2) * J + F * S1,
        "bulk 3": a * F**2 * S3 * J
        - (a * b**2 * S3 * J**3 + F * W * J**2 + a**2 * F**3 * S3),
        "term by term": F**2 * U - b**2 * (U + A * B * F * V) * J**2,
        "remainder": F**2 * S3 * J - a * F**3 * S3 - (U + A * B * F * V) * J,
        "f=3": a * LF * F * S3 * J
        - (a * b**2 * L01 * J**3 + LF * W * J**2 + a**2 * LF * F**2 * S3),
        "f=2, first": a * b * B * L01 * J - b * L10 * J - LF * S1,
        "f=2, second": f2,
        "printed f=2, second": f2 - a * b**2 * L01 * J**3,
        "f=1, first": b**2 * L01 * J**2
        + LF * (b * S2 * J + F * S1)
        - b**2 * B * (A * L01 + L10) * J**2,
        "f=1, second": L01 * J - a * LF * S3 - B * (A * L01 + L10) * J,
        "f=0, first": L11 - a / b * B * L01,
        "f=0, second": b**2 * L11 * J**2 - b * L10 * J**2 - LF * S1 * J,
        "j=L-1": S2 * RJ - a * A * F * RF,
        "printed j=L-1": S2 * RJ - a * A * RF,
        "j=L": F**2 * S3 * RJ - a * F**3 * RF - (U + A * B * F * V) * RJ,
        "j=L+1": (1 - A**2) * F**2 * RF - b * V * RJ,
        "cubic of F": sum(
            (c * F ** (3 - n) for n, c in enumerate(free_cubic(a, b))), 0 * eye(3)
        ),
        "cubic of J": sum(
            (c * J ** (3 - n) for n, c in enumerate(jam_cubic(a, b))), 0 * eye(3)
        ),
    }


def failing(rep, vanishes):
    return {name for name, m in relations(rep).items() if not all(map(vanishes, m))}


def cancels(entry):
    return sympy.field([a, b], sympy.QQ)[0].from_expr(entry) == 0


def test_simple_representation_obeys_all_but_the_misprints_5_and_6():
    assert failing(SIMPLE, cancels) == {"printed f=2, second", "printed j=L-1"}


def test_diagonal_representation_obeys_all_but_the_misprints_5_and_6():
    roots = sympy.symbols("lambda_1:4")
    field = sympy.field([*roots[::-1], a, b], sympy.QQ)[0]
    # Divided differences of the cubic vanish just when the lambdas are its roots,
    # and they form a Groebner basis, so the remainder decides.
    first = sympy.Poly(free_cubic(a, b), x).as_expr().subs(x, roots[0])
    second = (first.subs(roots[0], roots[1]) - first) / (roots[1] - roots[0])
    third = (second.subs(roots[1], roots[2]) - second) / (roots[2] - roots[1])
    basis = [field.from_expr(p).numer for p in (first, second, third)]

    def vanishes(entry):
        return field.from_expr(entry).numer.rem(basis) == 0

    rep = diagonal_representation(a, b)
    assert failing(rep, vanishes) == {"printed f=2, second", "printed j=L-1"}


def test_misprint_1_f_is_transposed():
    printed = b * np.array([[1, 0, a], [1 - a, -a * b, a * (1 - a)], [0, 1 - b, -a]])
    assert all(map(cancels, (printed.T - SIMPLE.F).flat))
    broken = failing(dataclasses.replace(SIMPLE, F=printed), cancels)
    assert {"bulk 1", "bulk 2", "bulk 3"} <= broken
    assert "cubic of F" not in broken


def test_misprint_2_the_forbidden_words_have_three_holes():
    state = stationary_state(Road(11, 2 / 5, 4 / 7), "enumeration")

    def chance(word):
        return sum(state.probability(t) for t in configurations(11) if word in t)

    assert chance("1100") == pytest.approx(0.165, abs=5e-4)
    assert chance("10100") > 0
    assert chance("11000") == chance("101000") == 0


def test_misprint_3_two_signs_in_the_cubic_of_j():
    cubic = Matrix(SIMPLE.J).charpoly(x).as_expr()
    common, tail = (x - a) * (x - a * b), a * (1 - a) * (1 - b) * x**2
    assert sympy.expand(common * (x - a**2 * b) + tail - cubic) != 0
    assert sympy.expand(common * (x + a**2 * b) - tail - cubic) == 0


def test_misprint_4_the_correlation_length_is_upside_down():
    excess = stationary_state(Road(100, 0.3, 0.6), "matrix_product").density() - 0.1875
    xi = 1 / np.log(excess[-30] / excess[-31])
    free, jam = eigenvalues(0.3, 0.6)
    assert np.log(free[0] / -(0.6**2)) < 0
    for inverse in np.log([-(0.6**2) / free[0], free[2] / jam[1]]):
        assert 1 / inverse == pytest.approx(xi, rel=1e-4)


def test_misprint_7_powers_of_beta_in_the_cubic_of_f():
    cubic = Matrix(SIMPLE.F).charpoly(x).as_expr()
    p, q, c = b * (1 - a - a * b) / 3, a * (2 - a) / 3, a**2 * b**2
    common = x**3 - 3 * p * x**2
    assert sympy.expand(common - 3 * q * x - a * b**2 * c - cubic) != 0
    assert sympy.expand(common - 3 * b**2 * q * x - b**2 * c - cubic) == 0


def test_weights_sum_to_the_partition_function_in_symbols():
    total = sum(SIMPLE.weight(text) for text in configurations(4))
    assert cancels(total - SIMPLE.partition_function(4))


def test_both_representations_give_the_full_chain():
    rates = Fraction(2, 5), Fraction(4, 7)
    chain = stationary_state(Road(6, *rates), "enumeration")
    simple, diagonal = simple_representation(*rates), diagonal_representation(*rates)
    total = simple.partition_function(6)
    for text in configurations(6):
        assert simple.weight(text) / total == chain.probability(text)
        scaled = float(rates[0] * rates[1] * simple.weight(text))
        assert diagonal.weight(text) == pytest.approx(scaled, abs=1e-14)


@pytest.mark.parametrize("build", [simple_representation, diagonal_representation])
@pytest.mark.parametrize("rates", [(0.5, 1), (0, 0.5), (0.5, 0)])
def test_singular_edges_are_refused(build, rates):
    with pytest.raises(ValueError, match="singular at alpha=.*stationary_state"):
        build(*rates)


def test_what_floats_cannot_hold_is_refused():
    with pytest.raises(ValueError, match="singular at alpha=1e-300"):
        diagonal_representation(1e-300, 0.5)
    with pytest.raises(ValueError, match="length=5,000.*log_partition_function"):
        simple_representation(0.3, 0.6).partition_function(5000)
