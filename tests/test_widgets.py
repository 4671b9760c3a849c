import base64

import ipywidgets
import pytest
from matplotlib.figure import Figure
from traitlets import TraitError

from traffic_lib import widgets
from traffic_lib._support.check import ShutRoadError
from traffic_lib.widgets import EdenWidget, PhaseDiagramWidget, RingWidget, RoadWidget


@pytest.mark.parametrize("name", widgets.__all__)
def test_a_widget_has_a_look_for_every_reader(name):
    widget = getattr(widgets, name)()
    data, _ = widget._repr_mimebundle_()
    assert isinstance(widget, ipywidgets.DOMWidget)
    assert "application/vnd.jupyter.widget-view+json" in data
    assert data["text/html"].count("</script") == 1
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert repr(eval(data["text/plain"], vars(widgets))) == data["text/plain"]


def test_a_shut_road_still_has_a_picture(monkeypatch):
    written, write = [], Figure.text
    monkeypatch.setattr(Figure, "text", lambda *a, **k: written.append(write(*a, **k)))
    data, _ = PhaseDiagramWidget(alpha=0, beta=0)._repr_mimebundle_()
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert [text.get_text() for text in written] == [str(ShutRoadError())]


@pytest.mark.parametrize("name", widgets.__all__)
def test_a_widgets_help_lists_its_parameters(name):
    kind = getattr(widgets, name)
    for parameter, trait in kind.class_traits(parameter=True).items():
        assert f"``{parameter}`` ({trait.allowed})" in kind.__doc__


def test_a_parameter_links_to_an_ordinary_control():
    widget, slider = RoadWidget(), ipywidgets.FloatSlider(0.5, min=0, max=1)
    ipywidgets.link((slider, "value"), (widget, "alpha"))
    assert widget.alpha == 0.5
    widget.alpha = 0.25
    assert slider.value == 0.25


@pytest.mark.parametrize(
    ("kind", "parameters", "words"),
    [
        (RoadWidget, {"alpha": 2}, "alpha must be a probability.*2"),
        (RoadWidget, {"v_max": 6}, "v_max.*1 to 5, not 6"),
        (RoadWidget, {"v_max": 2.5}, "v_max must be an integer.*2.5"),
        (RoadWidget, {"alhpa": 0.5}, "no parameter 'alhpa'.*alpha, beta"),
        (RingWidget, {"drivers": "</script>"}, "drivers must be one of"),
        (EdenWidget, {"configuration": "<b>"}, "configuration must be"),
        (EdenWidget, {"configuration": "010"}, "6 to 20 sites, not '010'"),
    ],
)
def test_bad_parameters_are_named(kind, parameters, words):
    with pytest.raises((TypeError, ValueError), match=words):
        kind(**parameters)


def test_a_refused_value_leaves_the_old_one():
    widget = RoadWidget(beta=0.4)
    with pytest.raises(ValueError, match="beta"):
        widget.beta = float("nan")
    assert widget.beta == 0.4


def test_the_keywords_of_ipywidgets_work():
    widget = RoadWidget(tooltip='a "<road>"', tabbable=False, layout={"width": "9em"})
    assert (widget.tabbable, widget.layout.width) == (False, "9em")
    assert widget.get_state()["tooltip"] == 'a "<road>"'
    assert 'title="a &quot;&lt;road&gt;&quot;"' in widget._html()


def test_a_float_slider_links_to_an_integer():
    widget, slider = RoadWidget(length=9.0), ipywidgets.FloatSlider(30, min=6, max=200)
    ipywidgets.link((slider, "value"), (widget, "length"))
    for slider.value, length in [(30, 30), (41.7, 41), (7 - 1e-14, 7)]:
        assert repr(widget.length) == repr(length)
    widget.length = 50
    assert slider.value == 50


@pytest.mark.parametrize(
    ("name", "value", "kind"),
    [
        ("beta", 2, ValueError),
        ("beta", "half", TypeError),
        ("length", 500.0, ValueError),
        ("length", float("inf"), TypeError),
    ],
)
def test_a_refused_value_rolls_back_those_held_with_it(name, value, kind):
    widget = RoadWidget(alpha=0.2)
    with pytest.raises(kind, match=name) as caught, widget.hold_trait_notifications():
        widget.alpha = 0.9
        setattr(widget, name, value)
    assert isinstance(caught.value, TraitError)
    assert widget.alpha == 0.2


@pytest.mark.parametrize("name", widgets.__all__)
def test_no_default_picture_is_an_excuse(name):
    """A widget that cannot draw shows the reason, which would hide a slip of ours."""
    figure = Figure()
    getattr(widgets, name)()._draw(figure)
    assert figure.axes
