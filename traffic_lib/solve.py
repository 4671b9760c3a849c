"""Choose a method and find the stationary state."""

from traffic_lib._support import check
from traffic_lib.road import Road, ends_of
from traffic_lib.state import METHODS, StationaryState, solved

__all__ = ["stationary_state"]


def stationary_state(road: Road, method: str = "auto") -> StationaryState:
    """Solve a road exactly.

    Parameters
    ----------
    road
        Any road with a unique stationary state. One that is shut at both ends
        (``alpha = beta = 0``) has none: it keeps whatever cars it starts with.
    method
        ``"wall"``, which ``"auto"`` chooses, follows the wall between free flow
        and jam (chapter 14). It covers every road, in time linear in the length.
        ``"matrix_product"`` needs one alpha and one beta. It is de Gier's
        solution at ``v_max=2`` (chapter 10), and the wall's matrices at 1, 3 and 4.
        ``"enumeration"`` solves the full Markov chain of a short road
        (chapter 3). It knows nothing of the other two, and so checks them.

    Examples
    --------
    >>> state = stationary_state(Road(200, alpha=0.3, beta=0.6))
    >>> round(state.current(), 6)
    0.375
    >>> state.density()[[0, -1]].round(4).tolist()
    [0.1875, 0.3981]
    """
    ends = ends_of(road)
    check.choice("method", method, ["auto", *METHODS])
    ends.check_open()
    return solved(road, "wall" if method == "auto" else method)
