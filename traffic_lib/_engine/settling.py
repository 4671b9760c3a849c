"""What can be said of a run of ``measure`` before it starts.

The wall's drift and diffusion set the default burn-in, on which seeded results depend.
The rest is what diagnostics.py cannot see, because it has not happened in any replica:
a rare fall of a coin, or the wall's escape from a trap.
"""

import math
from decimal import Decimal

import numpy as np

from traffic_lib._engine import markov
from traffic_lib._engine.bitwise import Traffic
from traffic_lib._engine.diagnostics import E_FOLDINGS
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib._support.numbers import wide_decimals
from traffic_lib._support.types import Vector

_RARE = 0.05


def burn_in_range(road: Traffic, starts_empty: bool) -> tuple[float, float]:
    """Return a burn-in that is needed at the least, and one that is usually ample."""
    ends, length, rarest = road.ends, road.length, _rarest_toss(road)
    waiting = E_FOLDINGS / rarest if rarest else 0
    if road.noise is not None:
        slowed = length / max(1 - road.noise, 0.1)
        if ends is None:
            return max(length / road.v_max, waiting), 4 * slowed
        crossing = length / (road.v_max - road.noise or 1)
        settling = settling_time(ends, starts_empty)
        return crossing + waiting, max(2 * settling, 10 * slowed)
    if ends is None:
        return length / 2, length
    settling = settling_time(ends, starts_empty)
    needed = max(settling, length / road.v_max + E_FOLDINGS * _rhythm_time(ends))
    if ends.five_rates:
        waiting = max(waiting, E_FOLDINGS * _trapped_time(ends, starts_empty))
    return max(needed, waiting), max(2 * settling, needed)


def rare_events(road: Traffic) -> dict[str, float]:
    """Return the chance, in a step, of each event that a run must see often."""
    chances = {}
    if road.ends is not None:
        entering, leaving = _bursts(road.ends)
        inflow, outflow = _stream(entering)[0], _stream(leaving)[0]
        chances["cars pass"] = min(inflow / road.v_max, outflow)
        if not (road.noise or road.gains_speed_slowly):
            limiting = min(entering, leaving, key=sum)
            breaks = limiting @ (1 - limiting) / (1 + sum(limiting))
            chances["cars break the rhythm"] = breaks
    chances["coins fall the rare way"] = _rarest_toss(road)
    return {event: chance for event, chance in chances.items() if chance}


def _rarest_toss(road: Traffic) -> float:
    """Return the chance in a step of any coin's rarest fall, or 0 if none is rare.

    With one alpha, one beta and no noise we know which coins matter, and need not
    ask. Otherwise any one of them may be all that moves the road on.
    """
    rates = [road.noise or 0]
    if road.ends and (road.noise is not None or road.ends.five_rates):
        rates += road.ends.numbers.rates
    chances = [min(rate, 1 - rate) for rate in rates]
    rarest = min((chance for chance in chances if 0 < chance < _RARE), default=0.0)
    return float(rarest / (road.v_max + 1))  # a coin may be tossed once in a burst


def settling_time(ends: Ends, starts_empty: bool) -> float:
    """Estimate the steps that an open road needs under the deterministic rule.

    First cars must cross the road. Then the wall, a random walker with a drift, must
    find its place (chapter 16). On an empty road it sets out from the exit; otherwise
    it may have the whole road to cross.
    """
    length, v_max = ends.length, ends.v_max
    crossing = length / v_max + (0 if starts_empty else length)
    (inflow, inflow_variance), (outflow, outflow_variance) = map(_stream, _bursts(ends))
    density_jump = (1 - outflow) - inflow / v_max
    if density_jump < 1e-12:  # both ends are wide open, so there is no wall
        return crossing

    drift = (outflow - inflow) / density_jump
    diffusion = (inflow_variance + outflow_variance) / (2 * density_jump**2)
    distance = 0 if starts_empty and drift > 0 else length
    by_drift = by_diffusion = math.inf
    if drift:
        # The time t at which |drift| t = distance + 2 sqrt(spread t).
        spread = E_FOLDINGS * diffusion
        root = math.sqrt(spread) + math.sqrt(spread + abs(drift) * distance)
        by_drift = (root / drift) * (root / drift)
    if diffusion:
        # Where the drift is strong, diffusion cannot be relied on to help.
        e_foldings = E_FOLDINGS + abs(drift) * distance / (2 * diffusion)
        by_diffusion = e_foldings * length**2 / (math.pi**2 * diffusion)
    return crossing + min(by_drift, by_diffusion)


def _trapped_time(ends: Ends, starts_empty: bool) -> float:
    """Return the wall's mean time to reach its likeliest states, if that is abnormal.

    With five rates the drift depends on whether cars stand on odd or on even sites. So
    free flow and jam can both be stable, and escape from the wrong one takes a time
    that is exponential in the length. A road of 200 sites is enough to show that.
    """
    ends = ends.shortened(200)
    with wide_decimals():
        chain = WallChain(ends, Decimal)
        states, before, after, chance, _ = table(chain, filling=True)
        whole = markov.Elimination(markov.listed(before, after, chance))
        weight = whole.weights(dict.fromkeys(whole.left, chain.one))
        half = max(weight.values()) / 2
        likeliest = {state for state in weight if weight[state] > half}
        rest = markov.Elimination(markov.listed(before, after, chance), likeliest)
        times = rest.totals(dict.fromkeys(range(len(states)), chain.one))
    empty = states.tolist().index([0, ends.length + 1, False])
    time = float(times[empty] if starts_empty else max(times.values(), default=0))
    return time if time > 3 * settling_time(ends, starts_empty) else 0


def _rhythm_time(ends: Ends) -> float:
    """Return the time for which the end that limits the current keeps its beat.

    At rates near 1 nearly every burst of cars is as long as the last, so that the
    road cycles, and only a rare short burst shifts the cycle.
    """
    at_least = min(_bursts(ends), key=sum)
    if set(at_least) <= {0, 1}:  # it never shifts, so no burn-in would help
        return 0
    # A pattern that goes as w**t survives if 1 + sum(at_least[k] / w**(k + 1)) = 0.
    largest = abs(np.roots([1, *at_least])).max()
    return -1 / math.log(min(largest, 1 - 1e-16)) if largest else 0


def _bursts(ends: Ends) -> tuple[Vector, Vector]:
    """Return the chances that at least 1, 2, ... cars enter, and leave, in a row."""
    rooms = np.eye(len(ends.entry))[-1]
    chances = []
    for _ in ends.entry:
        # A car that enters on some site leaves one site fewer for the next.
        rooms = np.append(rooms @ ends.entry[:, 1:], 0)
        chances.append(rooms.sum())
    return np.array(chances), np.cumprod(ends.exit)


def _stream(at_least: Vector) -> tuple[float, float]:
    """Return the current through an unhindered end, and its variance per step.

    Cars pass in bursts, one in each step, with an idle step after each burst.
    ``at_least[k]`` is the chance that a burst has more than k cars.
    """
    mean = float(at_least.sum())
    mean_square = float(at_least @ (2 * np.arange(len(at_least)) + 1))
    return mean / (1 + mean), max(mean_square - mean**2, 0) / (1 + mean) ** 3
