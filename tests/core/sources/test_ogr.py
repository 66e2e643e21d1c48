import contextlib
import sqlite3
import struct

import numpy as np
import pyogrio.raw
import pytest
import shapely

from core.errors import InputError
from core.sources import ogr
from core.sources.source import OpenQuestionError
from core.sources.vector import read_geopackage, read_shapefile

POINTS = ("POINT Z (1 2 3)", "POINT Z (4 5 6)")


def write(path, shapes=POINTS, fields=None, **options):
    fields = fields or {"NO2": np.array([20.5, 30.0])}
    outlines = shapely.to_wkb(shapely.from_wkt(shapes))
    options = {"geometry_type": "Point Z", "crs": "EPSG:25832", **options}
    pyogrio.raw.write(path, outlines, list(fields.values()), list(fields), **options)
    return path


def edited(path, script):
    write(path, layer="cells", geometry_type="Unknown", layer_options={"SPATIAL_INDEX": "NO"})
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


def with_view(path, shape):
    return edited(
        path,
        f"""CREATE VIEW high AS SELECT fid, {shape} AS geom, NO2 FROM cells WHERE NO2 > 25;
        INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('high', 'features', 25832);
        INSERT INTO gpkg_geometry_columns VALUES ('high', 'geom', 'GEOMETRY', 25832, 2, 0);""",
    )


@pytest.mark.parametrize(("name", "read"), [("Jürgen.shp", read_shapefile), ("Jürgen.gpkg", read_geopackage)])
def test_each_type_of_field_becomes_text(tmp_path, name, read):
    fields = {
        "count": np.array([7, 2**40]),
        "open": np.array([True, False]),
        "day": np.array(["2024-05-06", "NaT"], "M8[D]"),
        "NO2": np.array([20.5, np.nan]),
        "Straße": np.array(["Łąka", None], object),
    }
    rows, crs = read(write(tmp_path / name, fields=fields), None)
    assert rows.table.cells.to_dict("list") == {
        "count": ["7", "1099511627776"],
        "open": ["True", "False"],
        "day": ["2024-05-06", ""],
        "NO2": ["20.5", ""],
        "Straße": ["Łąka", ""],
    }
    assert rows.places.tolist() == [1 + 2j, 4 + 5j]
    assert crs.to_epsg() == 25832


def test_a_shapefile_is_read_in_the_code_page_that_it_states(tmp_path):
    path = write(
        tmp_path / "a.shp", fields={"name": np.array(["Москва", "Тверь"], object)}, encoding="cp1251"
    )
    assert read_shapefile(path)[0].table.cells["name"].tolist() == ["Москва", "Тверь"]


def test_an_arc_becomes_a_line(tmp_path):
    arc = b"GP\0\1" + struct.pack("<iBII6d", 25832, 1, 8, 3, -1, 0, 0, 1, 1, 0)
    path = edited(tmp_path / "a.gpkg", f"UPDATE cells SET geom = x'{arc.hex()}'")
    line = read_geopackage(path, None)[0].places[0]
    assert line.geom_type == "LineString"
    assert line.length == pytest.approx(np.pi, rel=1e-3)


def test_a_view_is_one_of_the_layers_to_choose_from(tmp_path):
    path = with_view(tmp_path / "a.gpkg", "geom")
    with pytest.raises(OpenQuestionError, match="cells, high"):
        read_geopackage(path, None)
    assert read_geopackage(path, "HIGH")[0].table.cells.to_dict("list") == {"NO2": ["30.0"]}


def test_a_view_that_needs_spatialite_is_read_by_pyogrio_or_else_refused(tmp_path, monkeypatch):
    read_geopackage(write(tmp_path / "earlier.sqlite"), None)
    path = with_view(tmp_path / "a.gpkg", "ST_Buffer(geom, 1)")
    assert read_geopackage(path, "high")[0].places[0].bounds == pytest.approx((3, 4, 5, 6))
    monkeypatch.setattr(ogr, "LINKED_WITH_GDAL", ("rasterio._base", "left_out._ogr"))
    with pytest.raises(InputError, match="view that needs functions"):
        read_geopackage(path, "high")


@pytest.mark.parametrize("unfit", ["renamed._base", "json", "shapely.lib"])
def test_without_rasterios_gdal_a_file_is_read_by_pyogrio_or_else_refused(tmp_path, monkeypatch, unfit):
    path = write(tmp_path / "a.gpkg")
    monkeypatch.setattr(ogr, "LINKED_WITH_GDAL", (unfit, "pyogrio._ogr"))
    assert read_geopackage(path, None)[0].places.tolist() == [1 + 2j, 4 + 5j]
    monkeypatch.setattr(ogr, "LINKED_WITH_GDAL", (unfit,))
    with pytest.raises(InputError, match=r"needs GDAL 3\.7"):
        read_geopackage(path, None)


@pytest.mark.filterwarnings("error")
def test_a_line_through_no_number_is_read_without_a_warning(tmp_path):
    line = b"GP\0\1" + struct.pack("<iBII4d", 25832, 1, 2, 2, 0, 0, np.nan, np.inf)
    path = edited(tmp_path / "a.gpkg", f"UPDATE cells SET geom = x'{line.hex()}' WHERE fid = 1")
    assert np.isnan(read_geopackage(path, None)[0].places).tolist() == [True, False]


def test_a_shapefile_whose_table_is_cut_short_is_refused(tmp_path):
    table = write(tmp_path / "a.shp").with_suffix(".dbf")
    table.write_bytes(table.read_bytes()[:-10])
    with pytest.raises(InputError, match="cut short"):
        read_shapefile(tmp_path / "a.shp")
