"""How results look in a notebook."""

import html
from fractions import Fraction

import numpy as np

from traffic_lib._support.numbers import is_symbolic
from traffic_lib._support.types import Array, Number

_LONGEST_FORMULA = 400


def abridged(result: object) -> str:
    """Show a result's fields, a line for each, with only the ends of long arrays."""
    with np.printoptions(threshold=8, edgeitems=2, precision=6):
        fields = "".join(f"\n    {name}={x!r}," for name, x in vars(result).items())
    return f"{type(result).__name__}({fields}\n)"


def summary(road: object, method: str, current: Number, density: Array | None) -> str:
    rows = {"Method": method, "Current": _number(current)}
    if density is not None:
        length = len(density)
        for site in sorted({1, (length + 1) // 2, length}):
            rows[f"Density at site {site:,}"] = _number(density[site - 1])
    cells = "".join(
        f'<tr><th scope="row">{name}</th><td>{html.escape(value)}</td></tr>'
        for name, value in rows.items()
    )
    return (
        f"<div><p>The stationary state of <code>{html.escape(repr(road))}</code></p>"
        f"<table>{cells}</table>{'' if density is None else _profile(density)}</div>"
    )


def _number(value: Number) -> str:
    if is_symbolic(value):
        text = str(value)
        return text if len(text) <= _LONGEST_FORMULA else "a long formula: current()"
    if isinstance(value, Fraction) and value.denominator < 10**12:
        return f"{value} ≈ {float(value):.6g}"
    return f"{float(value):.6g}"


def _profile(density: Array) -> str:
    """Draw the density along the road, with no need for Matplotlib."""
    last = len(density) - 1
    sites = np.unique(np.linspace(0, last, 301).round().astype(int))
    points = " ".join(
        f"{20 + 300 * (i / last):.1f},{90 - 80 * float(density[i]):.1f}" for i in sites
    )
    return (
        '<svg role="img" aria-label="The density along the road" width="330" '
        'height="110" viewBox="0 0 330 110" font-size="12" fill="currentColor">'
        '<path d="M20 10V90H320" fill="none" stroke="currentColor" opacity="0.4"/>'
        f'<polyline points="{points}" fill="none" stroke="currentColor" '
        'stroke-width="2"/><text x="6" y="14">1</text><text x="6" y="94">0</text>'
        '<text x="170" y="105" text-anchor="middle">density along the road</text></svg>'
    )
