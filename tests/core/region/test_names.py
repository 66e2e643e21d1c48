import pytest

from core.region.names import NameIndex


@pytest.fixture
def names(sketch):
    sketch.street((0, 0), (100, 0), name="Mühlenstraße")
    sketch.street((100, 0), (200, 0), name="Mühlenstraße")
    sketch.street((9000, 0), (9100, 0), name="Mühlenstraße")
    sketch.street((0, 50), (100, 50), name="Am Parkplatz")
    sketch.area(0, 100, 100, 200, leisure="park", name="Park")
    sketch.node((0, 300), place="town", name="Westheim")
    sketch.node((9000, 300), place="village", name="Ostdorf")
    return NameIndex(sketch.region())


@pytest.mark.parametrize("typed", ["Mühlenstraße", "muhlenstrasse", "MUEHLEN", " mühl  str."])
def test_finds_namesakes_apart_however_they_are_typed(names, typed):
    assert sorted(match.label for match in names.search(typed)) == [
        "Mühlenstraße (Ostdorf)",
        "Mühlenstraße (Westheim)",
    ]


def test_an_exact_name_comes_first_with_its_position(names, sketch):
    park, street = names.search("park")
    assert street.label == "Am Parkplatz (Westheim)"
    assert park.position == pytest.approx(sketch.position(50, 150), abs=1e-5)


@pytest.mark.parametrize("typed", ["", " ", ".*", "Nowhere"])
def test_finds_nothing_for_nothing(names, typed):
    assert names.search(typed) == []
