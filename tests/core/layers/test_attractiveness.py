import pytest

from core import InputError, Preferences
from core.layers.attractiveness import attractiveness
from core.profiles.activities import PROFILES
from core.profiles.ratings import Ratings

EXTRAS = {
    "park": lambda s: s.area(0, 5, 100, 200, leisure="park"),
    "lake": lambda s: s.area(0, 5, 100, 200, natural="water"),
    "river": lambda s: s.way((0, 20), (100, 20), waterway="river"),
    "sight": lambda s: s.node((50, 20), tourism="viewpoint"),
    "cycle route": lambda s: s.relation(("", 1), type="route", route="bicycle"),
    "walking route": lambda s: s.relation(("", 1), type="route", route="hiking"),
    "main road": lambda s: s.street((0, 15), (100, 15), highway="primary"),
    "cobbles": lambda s: s.ways[0][1].update(surface="cobblestone"),
    "fast traffic": lambda s: s.ways[0][1].update(maxspeed="70"),
}


def effect(sketch, extra, activity="bike", **wants):
    """How much better a street with the extra is than its twin without."""
    if not sketch.ways:
        sketch.street((0, 0), (100, 0))
        sketch.street((0, 3000), (100, 3000))
        EXTRAS[extra](sketch)
    region, profile = sketch.region(), PROFILES[activity]
    worth = attractiveness(region, profile, Ratings.of(region, profile), Preferences(**wants))
    return worth[sketch.street_at(region, (50, 0))] - worth[sketch.street_at(region, (50, 3000))]


@pytest.mark.parametrize(
    ("extra", "slider", "sign"),
    [
        ("park", "nature", 1),
        ("lake", "nature", 1),
        ("river", "nature", 1),
        ("sight", "sights", 1),
        ("main road", "quiet", -1),
        ("fast traffic", "quiet", -1),
        ("cobbles", "smooth", -1),
    ],
)
def test_each_thing_counts_and_its_slider_scales_it(sketch, extra, slider, sign):
    little, usual, much = (sign * effect(sketch, extra, **{slider: value}) for value in (0, 1, 2))
    assert 0 <= little < usual < much


@pytest.mark.parametrize(
    ("extra", "liked_by", "ignored_by"), [("cycle route", "bike", "run"), ("walking route", "walk", "trike")]
)
def test_a_signed_route_counts_for_its_own_kind(sketch, extra, liked_by, ignored_by):
    assert effect(sketch, extra, liked_by) > 0
    assert effect(sketch, extra, ignored_by) == 0


@pytest.mark.parametrize("value", [-0.1, 2.1, float("nan")])
def test_preferences_have_limits(value):
    with pytest.raises(InputError, match="from 0 to 2"):
        Preferences(quiet=value)
