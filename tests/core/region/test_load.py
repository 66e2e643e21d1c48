import bz2
import gzip
import re
import zipfile

import numpy as np
import osmium
import pytest

import core
from core.region import osm_file
from core.region.load import DEMO_FILE
from tests.sketch import Sketch, track_length_m


def as_pbf(sketch):
    target = sketch.path.with_name("made.osm.pbf")
    with osmium.SimpleWriter(str(target)) as writer:
        for item in osmium.FileProcessor(str(sketch.write())):
            writer.add(item)
    return target.read_bytes()


def with_locations_on_ways(sketch):
    places = {number: sketch.position(*point) for point, number in sketch.nodes.items()}
    ways = [element for element in sketch.elements() if element.startswith("<way")]
    return re.sub(
        r'ref="(\d+)"', lambda m: '{} lat="{}" lon="{}"'.format(m[0], *places[int(m[1])]), sketch.xml(ways)
    ).encode()


FORMS = {
    "a.osm.pbf": as_pbf,
    "a.osm.gz": lambda s: gzip.compress(s.xml().encode()),
    "a.osm.bz2": lambda s: bz2.compress(s.xml().encode()),
    "PBF UNDER ANOTHER NAME.OSM": as_pbf,
    "map": lambda s: s.xml().encode(),
    "Kärtchen 地図.osm": lambda s: s.xml().encode(),
    "bom and crlf.osm": lambda s: s.xml().replace("\n", "\r\n").encode("utf-8-sig"),
    "utf16.osm": lambda s: s.xml(encoding="UTF-16").encode("utf-16"),
    "utf16 by powershell.osm": lambda s: s.xml().encode("utf-16"),
    "latin1.osm": lambda s: s.xml(encoding="ISO-8859-1").encode("latin-1"),
    "ways first.osm": lambda s: s.xml(s.elements()[::-1]).encode(),
    "new in an editor.osm": lambda s: s.xml(s.elements(sign=-1)).encode(),
    "every element twice.osm": lambda s: s.xml(s.elements() * 2).encode(),
    "overpass geom.osm": with_locations_on_ways,
}


@pytest.mark.parametrize("name", FORMS)
def test_a_map_as_people_save_it_gives_the_same_streets(sketch, tmp_path, name):
    sketch.grid(3).street((0, 0), (-100, -50), name="Große Straße")
    clean = sketch.region()
    (tmp_path / name).write_bytes(FORMS[name](sketch))
    region = core.load_region(tmp_path / name)
    assert len(region.streets) == 13
    assert np.allclose(region.streets.lines.xy, clean.streets.lines.xy)
    assert [region.names[n] for n in region.streets.name] == [clean.names[n] for n in clean.streets.name]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"<html>Too many requests</html>", "not an OpenStreetMap file"),
        (b'<osmChange version="0.6"></osmChange>', "lists changes"),
        (b'<osm version="0.6"></osm>', "no streets"),
        (b'<osm version="0.6"><node id="1" lat="1" lon="1"/><way id', "cut short"),
        (b'<osm version="0.6"><node id="1" lat="north" lon="1"/></osm>', "damaged"),
        (b'<osm version="0.6"><node id="1"><tag k="name" v="Stra\xdfe"/></node></osm>', "text encoding"),
        (gzip.compress(b'<osm version="0.6">' * 99)[:30], "cut short"),
        (gzip.compress(DEMO_FILE.read_bytes()[:999]), "packed a second time"),
        (DEMO_FILE.read_bytes()[:200_000], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_its_cause_named(tmp_path, content, cause):
    (tmp_path / "bad.osm").write_bytes(content)
    with pytest.raises(core.InputError, match=rf"bad\.osm.*{cause}"):
        core.load_region(tmp_path / "bad.osm")


def test_other_paths_get_their_cause_named(tmp_path, sketch, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.osm", "")
    monkeypatch.setitem(osm_file.MAX_WHOLE_BYTES, "osm", 100)
    for path, cause in [
        (tmp_path, "folder"),
        (tmp_path / "no", "not exist"),
        (tmp_path / "a.zip", "zip"),
        (sketch.grid(2).write(), "limit"),
    ]:
        with pytest.raises(core.InputError, match=cause):
            core.load_region(path)


def test_a_clipped_way_keeps_its_parts_and_gains_no_shortcut(sketch):
    sketch.street((0, 0), (100, 0), (200, 900), (300, 0), (350, 0), (400, 900))
    sketch.missing = {(200, 900), (400, 900)}
    assert sorted(sketch.region().streets.length_m.round()) == [50, 100]


def test_a_way_deleted_in_an_editor_is_gone(sketch):
    sketch.grid(2)
    sketch.path.write_text(sketch.xml().replace('<way id="1"', '<way id="1" visible="false"'))
    assert len(core.load_region(sketch.path).streets) == 3


@pytest.mark.parametrize("origin", [(-30.03, -51.2), (0, 0), (69.6, 18.9), (-16.8, 179.997)])
def test_lengths_are_true_anywhere_on_earth(tmp_path, origin):
    loop = Sketch(tmp_path / "a.osm", origin).grid(4).plan((0, 0), (2300, 2500)).loops[0]
    assert loop.length_m == pytest.approx(2400, abs=0.5)
    assert track_length_m(loop) == pytest.approx(2400, abs=0.5)


def test_credit_gives_the_date_only_where_it_is_known(sketch, demo):
    assert demo.credit == "© OpenStreetMap contributors (ODbL), data of 2016"
    assert "unknown date" in sketch.grid(2).region().credit
    sketch.path.write_text(
        sketch.xml().replace('<way id="2"', '<way id="2" timestamp="2021-03-04T05:06:07Z"')
    )
    assert core.load_region(sketch.path).data_date == "2021-03-04"
