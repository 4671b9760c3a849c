import matplotlib as mpl
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from traffic_lib import plots


@pytest.fixture
def ax():
    return Figure().subplots()


def test_cars_take_the_colour_of_their_part(ax):
    assert plots.plot_configurations(["100010011"], parts=2, ax=ax) is ax
    cars = [p for p in ax.patches if isinstance(p, FancyBboxPatch)]
    colours = [to_hex(car.get_facecolor()).upper() for car in cars]
    assert colours == [plots.FREE, plots.WALL, plots.JAM, plots.JAM]


def test_time_runs_down_and_sites_count_from_one(ax):
    assert plots.plot_space_time([[1, 0, 0], [0, 0, 1]], ax=ax) is ax
    assert ax.images[0].get_extent() == [0.5, 3.5, 1.5, -0.5]


def test_a_profile_with_errors_has_bars(ax):
    plots.plot_profile([0.2, 0.4], [0.1, 0.1], ax=ax)
    assert ax.containers[0].has_yerr


def test_the_phase_diagram_draws_the_line(ax):
    alpha, beta = plots.plot_phase_diagram(ax=ax).lines[0].get_data()
    assert alpha == pytest.approx(beta * (1 + beta) / 2)


def test_the_style_starts_with_free_flow_and_jam():
    with mpl.rc_context():
        plots.use_book_style()
        cycle = mpl.rcParams["axes.prop_cycle"].by_key()["color"]
    assert cycle[:2] == [plots.FREE, plots.JAM]


def test_bad_input_is_named(ax):
    with pytest.raises(ValueError, match="history must be a 2-dimensional"):
        plots.plot_space_time([0, 1], ax=ax)
    with pytest.raises(TypeError, match="density must be"):
        plots.plot_profile(["low"], ax=ax)
    with pytest.raises(ValueError, match="labels must name 1 rows"):
        plots.plot_configurations(["010"], labels=["a", "b"], ax=ax)
