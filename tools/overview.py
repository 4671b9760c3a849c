"""Draw the README's picture: ``python -m tools.overview``."""

import matplotlib.pyplot as plt

from tools import ROOT
from traffic_lib import Road, plots, simulate, stationary_state

POINTS = {plots.FREE: (0.3, 0.6), plots.WALL: (0.375, 0.5), plots.JAM: (0.7, 0.4)}


def main() -> None:
    plots.use_book_style()
    figure, (cars, square, profiles) = plt.subplots(1, 3, figsize=(10, 3))
    start = "0" * 45 + "11010" * 9
    history = simulate(Road(90, *POINTS[plots.WALL]), 75, seed=1, initial=start)
    plots.plot_space_time(history, ax=cars)
    plots.plot_phase_diagram(ax=square)
    for colour, rates in POINTS.items():
        square.plot(*rates, "o", color=colour, ms=8, mec="white")
        density = stationary_state(Road(60, *rates)).density()
        plots.plot_profile(density, ax=profiles, color=colour)
    figure.savefig(ROOT / "docs" / "overview.png", dpi=130)


if __name__ == "__main__":
    main()
