import dataclasses
import json
import shutil
from pathlib import Path

import pytest

import core
from core.files.folders import data_folder
from core.files.remarks import with_remarks
from core.store import fetching, regions, riders
from core.store.opening import open_record, with_air_choices
from core.store.settings import SETTINGS, change_settings
from core.tasks.progress import CancelledError, Monitor
from tests.core.export.test_plan_file import assert_holds
from tests.grid_server import in_this_process
from tests.servers import skip_pause

SAMPLES = Path(__file__).parent / "version-1"


def test_a_region_is_added_refreshed_and_removed_from_the_command_line(run, server, sketch, monkeypatch):
    skip_pause(monkeypatch)
    for module in ("app.commands.region", "core.store.fetching", "core.store.opening"):
        monkeypatch.setattr(f"{module}.in_child_process", in_this_process)
    server.sketch, server.places = (
        sketch.grid(4),
        [{"display_name": "Town", "lat": "50.002", "lon": "10.004"}],
    )
    change_settings(services=server.services())
    assert run("region", "add", "Clinic <1>", "--place", "Town", "--radius", "1km", "--heights")[0] == 0
    assert (
        "Clinic <1>: map of 2026-03-04, downloaded, 1 km around 50.0020,10.0040, with heights"
        in run("region", "list")[1]
    )
    assert (
        run("region", "data", "clinic <1>", "--pollution", sketch.raster("no2.tif", lambda x, y: 12))[0] == 0
    )

    server.script, asked = [504] * 3, len(server.requests)
    status, _, err = run("region", "refresh", "Clinic <1>")
    assert (status, "too busy" in err) == (1, True)
    loop = json.loads(
        run("plan", "--region", "Clinic <1>", "--length", "1.6km", "--moves", "999", "--json")[1]
    )["loops"][0]
    assert (loop["climb_m"], loop["air"]["mean"], len(server.requests)) == (0, 12, asked + 3)

    assert run("region", "remove", "Clinic <1>")[0] == 0
    assert list(regions.regions_folder().iterdir()) == []
    assert run("plan", "--region", "Clinic <1>")[0] == run("region", "remove", "Neubrandenburg")[0] == 2


def test_a_file_is_kept_refreshed_and_outlives_its_source(sketch, server):
    origin = regions.Origin(file=str(sketch.grid(2).write()))
    fetching.add_region("Town", origin, server.services(), Monitor())
    sketch.street((0, 0), (-50, 0))
    record, _ = fetching.add_region(
        "Town", regions.Origin(file=str(sketch.write())), server.services(), Monitor()
    )
    sketch.path.unlink()
    assert [each.name for each in regions.all_regions()] == ["Neubrandenburg", "Town"]
    assert len(list(record.path.glob("map-*"))) == 1
    (record.path / regions.RECORD_NAME).write_text("{")
    assert regions.all_regions()[1] == record
    for path in record.path.glob("region.json*"):
        path.write_text("{")
    assert len(open_record(regions.all_regions()[1], Monitor())[0].streets) == 5


def test_another_pollutant_of_a_regions_file_repeats_no_remarks(sketch, tmp_path):
    region = sketch.grid(2).region()
    (path := tmp_path / "a.csv").write_text("site,lat,lon,no2,o3\nA,50,10,5,7\n")
    record = dataclasses.replace(regions.all_regions()[0], pollution=regions.LayerFile(str(path)))
    assert with_remarks(lambda: core.with_pollution(region, path, variable="o3"))[1]
    changed, remarks = with_remarks(lambda: with_air_choices(region, record, variable="o3"))
    assert (changed.layers.air.pollutant, remarks) == ("O3", [])


def test_changes_to_a_region_from_two_places_both_stay(sketch, server):
    origin = regions.Origin(file=str(sketch.grid(2).write()))
    seen, _ = fetching.add_region("Town", origin, server.services(), Monitor())
    regions.keep_region(dataclasses.replace(seen, elevation=("a.tif",)), since=seen)
    fresh, _ = fetching.refresh_region(seen, server.services(), Monitor())
    scored = dataclasses.replace(seen, attractiveness=regions.LayerFile("b.csv"))
    regions.keep_region(scored, since=seen)
    kept = regions.region_named("Town")
    assert (kept.elevation, kept.attractiveness.path, kept.map_name) == (("a.tif",), "b.csv", fresh.map_name)
    assert kept.map_file.exists()
    regions.remove_region(kept)
    with pytest.raises(core.InputError, match="has been removed"):
        regions.keep_region(scored, since=seen)


def test_a_cancelled_download_leaves_nothing(server, sketch):
    server.sketch, server.script = sketch.grid(2), ["stall"]

    class OnceAsked(Monitor):
        is_cancelled = property(lambda _: bool(server.requests))

    with pytest.raises(CancelledError):
        fetching.add_region(
            "Town",
            regions.Origin(centre=(50, 10), radius_m=900),
            server.services(60),
            OnceAsked(),
        )
    assert list(regions.regions_folder().iterdir()) == []


def test_riders_are_kept_by_name(run, sketch):
    path = sketch.grid(3).write()
    plan = ("plan", "--map", path, "--start", "50,10", "--length", "800m", "--moves", "99")
    assert (
        run(*plan, "--rider", "e-bike", "--paved-only", "--speed", "11mph", "--save-rider", "=Rider 7")[0]
        == 0
    )
    rider = riders.rider_named("=rider 7")
    assert (rider.is_assisted, rider.paved_only, round(rider.speed_kmh, 1)) == (True, True, 17.7)
    with pytest.raises(core.InputError, match="preset"):
        riders.keep_rider(riders.Rider(name="runner"))
    riders.forget_rider(rider.name)
    assert riders.saved_riders() == []


def test_a_rider_is_replaced_only_by_the_same_name(run, sketch):
    plan = ("plan", "--map", sketch.grid(3).write(), "--start", "50,10", "--length", "800m", "--moves", "99")
    assert "Replaced" not in run(*plan, "--save-rider", "Rider A", "--speed", "9km/h")[2]
    status, _, err = run(*plan, "--save-rider", "rider-a")
    assert (status, "'Rider A'" in err, riders.rider_named("rider-a").speed_kmh) == (2, True, 9)
    status, _, err = run(*plan, "--save-rider", "Rider A", "--speed", "8km/h")
    assert (status, "Replaced the saved rider 'Rider A'" in err) == (0, True)
    assert riders.rider_named("Rider A").speed_kmh == 8


def test_the_files_of_version_1_open_whole():
    shutil.copytree(SAMPLES, data_folder(), dirs_exist_ok=True)
    regions.keep_region(regions.region_named("Clinic"))
    assert SETTINGS.update(lambda settings: settings).region == "Clinic"
    for sample in set(SAMPLES.rglob("*.json")) - {SAMPLES / "riders.json"}:
        assert_holds(
            *(json.loads(path.read_text()) for path in (data_folder() / sample.relative_to(SAMPLES), sample))
        )
