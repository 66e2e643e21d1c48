"""What docs/interfaces.md lists as stable. A release may add to this, but never change or remove it."""

import dataclasses
import inspect
import itertools
import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import networkx
import openpyxl
import pytest
from PIL import Image

import core
from tests.air_server import serving_air
from tests.app.test_solve import PCTSP, RTPP

TESTS = Path(__file__).parent
SIGNATURES = {  # of 0.2.0; test_released_names.py has those of later releases
    "Avoid": "*, parts, is_area=False, name=''",
    "Loop": """*, points, length_m, duration_s, turns, quiet_share, green_share, main_road_share, paved_share,
        unpaved_share, unknown_surface_share, retraced_share, steps_m, gates, estimated_pollution_index,
        score, air=None, climb_m=None, steepest_percent=None, unknown_elevation_m=0, unknown_width_m=0,
        unknown_gaps=0, traffic_level=4, longest_way_home_m=0, farthest=None, longest_without_rest_m=0,
        is_squeezed=False, crossings=(), rests=(), visits=(), cues=(), profile=()""",
    "NoLoopError": "message, suggested_length_m=None, remedies=()",
    "Plan": """*, request, start, start_moved_m, loops, map_credit, proof=None, via=(), scenic_exposure=None,
        candidates=(), unreachable=(), map_is_bare=False, name='', rider='', notes='', region_name=''""",
    "Preferences": "*, quiet=1, nature=1, sights=1, smooth=1, few_turns=1, hills=1",
    "Proof": "*, is_best, bound, gap, failure=None",
    "Request": """*, start, length_m=None, duration_s=None, activity='bike', goal='scenic', preferences=...,
        speed_kmh=None, is_assisted=False, max_way_home_m=None, max_gradient_percent=None, max_climb_m=None,
        paved_only=False, max_traffic_level=None, width_m=None, via=(), avoid=(), direction_deg=None,
        rest_every_m=None, unlike=(), stops=(), stop_kinds=..., in_miles=False""",
    "Stop": """*, position, name='', worth=10, least_stay_s=300, longest_stay_s=1200, growth='fading',
        is_must=False""",
    "demo_region": "",
    "load_region": "path",
    "open_plans": "path",
    "plan": """region, request, *, seed=0, time_limit_s=None, moves=None, cancel=None, on_progress=None,
        like=None""",
    "plan_programme": """region, request, *, first, last, weeks, seed=0, moves=None, cancel=None,
        on_progress=None""",
    "prove": "region, plan, *, time_limit_s=None, cancel=None, on_progress=None",
    "region_from_graph": "graph, *, name='Street graph'",
    "reverse": "region, plan, *, index=0",
    "save": "plan, path, *, index=0",
    "save_programme": "plans, path",
    "with_attractiveness": "region, path, *, variable=None, crs=None, columns=None, table=None",
    "with_elevation": "region, *paths",
    "with_pollution": """region, path, *, variable=None, crs=None, hour=None, unit=None, columns=None,
        table=None, with_traffic=False""",
}
KEYS = {
    "plan": """version activity goal start start_moved_m map_credit via scenic_exposure candidate_stops
        unreachable_stops proof loops""",
    "loop": """length_m duration_s turns quiet_share green_share main_road_share paved_share unpaved_share
        unknown_surface_share retraced_share steps_m gates cautions estimated_pollution_index air climb_m
        steepest_percent unknown_elevation_m unknown_surface_m unknown_width_m unknown_gaps traffic_level
        longest_way_home_m farthest longest_without_rest_m is_squeezed cues crossings rests visits score""",
    "air": "pollutant unit mean covered_share dose_ug breathing_m3_h is_estimate source hour notes",
    "proof": "is_best bound gap verdict failure",
    "cue": "distance_m position kind street text",
    "rest": "distance_m position kind",
    "crossing": "distance_m position street has_lights",
    "usual_run": "length_m on_streets_share estimated_pollution_index air",
    "visit": "distance_m position name arrival_s stay_s worth",
    "solve": "status objective bound tour seconds",
    "region": "name data_date map",
    # since 0.2.0
    "later plan": "at country has_country_rules approach arrival end end_moved_m end_approach nearby_starts",
    "later loop": """shape laps stem_m waiting_s effort hazards amenities surfaces doubts timed_ways trade_off
        unknown_kerbs unlit_m unknown_lighting_m has_unknown_turning_room lists_hazards""",
    "later air": """ordinary_mean period has_forecast is_forecast credit band band_pollutant known_pollutants
        later_band at local_hour best_hour best_band best_mean guideline warnings feels_like_c""",
    "later proof": "slack_m slack_share shape laps scope",
    "later cue": "landmark landmark_position",
    "effort": """mean_met peak_met kcal mean_w peak_w peak_at_m peak_gradient_percent peak_speed_kmh
        slowest_kmh slowing_s unknown_m descent_m has_easy_start has_easy_end""",
    "hazard": "kind distance_m position length_m detail",
    "surface": "distance_m length_m paving surface",
    "breach": "kind limit text distance_m length_m position street times",
    "week": "week follows_week kept_share added_laps added_share new_m new_stretches",
    "check": "passes verdict breaches length_m unmatched_m guessed_m noise_m loops",
    "street": "name highway tunnel open attractiveness pollution_index",
    "listed rider": "name last_handed_out problem",
    "rider": "name activity home home_region private_notes notes prescription avoid handed_out",
}
ENDINGS = ("gpx", "fit", "tcx", "html", "pdf", "geojson", "loopwright")
LAYER_FLAGS = """--pollution cells.xlsx --pollutant no2 --unit ug/m3 --with-traffic
    --attractiveness cells.xlsx --score liking --crs EPSG:4326 --columns a,b --table Cells
    --elevation heights.tif"""


def lacking(kind, found):
    return set(KEYS[kind].split()) - set(found)


@pytest.fixture
def town(sketch, tmp_path, monkeypatch):
    """A map, and a file of each kind that a user may bring, in the working folder."""
    monkeypatch.chdir(tmp_path)
    sketch.grid(4).node((5, 5), amenity="bench")
    sketch.write()
    sketch.raster("heights.tif", lambda x, y: 100 + x / 100)
    book = openpyxl.Workbook()
    book.active.title = "Cells"
    book.active.append(["a", "b", "no2", "liking"])
    for x, y in itertools.product(range(-200, 1000, 200), repeat=2):
        book.active.append([*sketch.position(x, y)[::-1], 20, x + 200])
    book.save("cells.xlsx")
    Path("hours.csv").write_text("lat,lon,time,no2\n50,10,2026-01-01 06:00,30\n50,10,2026-01-01 18:00,12\n")
    Path("stops.csv").write_text("name,lat,lon\nWell,{},{}\n".format(*sketch.position(200, 200)))
    corner = {"type": "Point", "coordinates": sketch.position(500, 600)[::-1]}
    Path("avoid.geojson").write_text(json.dumps(corner))
    return sketch


@pytest.fixture
def command(run):
    def command(line):
        status, out, err = run(*line.split())
        assert status == 0, err
        return json.loads(out) if "--json" in line else out

    return command


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_name_keeps_its_arguments_and_their_defaults(name):
    old = inspect.signature(eval(f"(lambda {SIGNATURES[name]}: 0)")).parameters
    new = inspect.signature(getattr(core, name)).parameters
    for at, (key, was) in enumerate(old.items()):
        assert was.default in (was.empty, ..., new[key].default), key
        if was.kind != was.KEYWORD_ONLY:
            assert (list(new)[at], new[key].kind) == (key, was.kind)
    required = {key for key, now in new.items() if now.default is now.empty}
    assert required <= {key for key, was in old.items() if was.default is was.empty}


def test_the_other_names(demo):
    assert issubclass(core.InputError, ValueError)
    assert all(issubclass(error, core.LoopwrightError) for error in (core.InputError, core.NoLoopError))
    assert isinstance(demo, core.Region)
    assert (demo.name, demo.data_date, "OpenStreetMap" in demo.credit) == ("Neubrandenburg", "2016", True)
    assert core.DEMO_START == (53.5521, 13.2544)


def test_a_program_plans_proves_reverses_saves_and_opens(town):
    table = {"crs": "EPSG:4326", "columns": ("a", "b"), "table": "Cells"}
    region = core.with_elevation(core.load_region("sketch.osm"), "heights.tif")
    region = core.with_pollution(region, "cells.xlsx", variable="no2", unit="ug/m3", **table)
    region = core.with_attractiveness(region, "cells.xlsx", variable="liking", **table)
    request = core.Request(
        start=town.position(0, 0),
        length_m=(700, 900),
        activity="walk",
        preferences=core.Preferences(nature=1.5),
        max_gradient_percent=5,
        avoid=(core.Avoid(parts=((town.position(500, 600),),)),),
    )
    heard = []
    watch = {"cancel": threading.Event(), "on_progress": heard.append}
    plan = core.plan(region, request, seed=1, moves=500, **watch)
    assert {type(each) for each in heard} == {core.Plan}
    plan = core.plan(region, request, time_limit_s=0.05, like=plan.loops[0])
    loop = plan.loops[0]
    assert (round(loop.length_m), round(loop.air.mean), round(loop.climb_m)) == (800, 20, 2)
    assert core.reverse(region, plan, index=0).loops[0].points == loop.points[::-1]
    plan = core.prove(region, plan, time_limit_s=60, **watch)
    assert (type(plan.proof), plan.proof.is_best) == (core.Proof, True)
    core.save(plan, "a.loopwright", index=0)
    assert core.open_plans("a.loopwright") == (plan,)

    weeks = core.plan_programme(region, request, first=800, last=1200, weeks=2, seed=1, moves=500, **watch)
    assert [path.name for path in core.save_programme(weeks, "b.gpx")] == ["b week 1.gpx", "b week 2.gpx"]
    with pytest.raises(core.NoLoopError) as refusal:
        core.plan(region, dataclasses.replace(request, length_m=(50_000, 51_000)), moves=500)
    assert refusal.value.suggested_length_m[1] < 50_000
    assert all(each.title and isinstance(each.request, core.Request) for each in refusal.value.remedies)


def test_a_program_plans_an_outing_on_a_graph(sketch):
    graph, corners = networkx.MultiDiGraph(crs="EPSG:4326"), [(0, 0), (200, 0), (200, 200), (0, 200)]
    for node, corner in enumerate(corners):
        graph.add_node(node, **dict(zip("yx", sketch.position(*corner), strict=True)))
        for pair in ((node, (node + 1) % 4), ((node + 1) % 4, node)):
            graph.add_edge(*pair, highway="residential", osmid=node + 1, oneway=False)
    stop = core.Stop(position=sketch.position(200, 200), name="Well", is_must=True)
    request = core.Request(start=(50, 10), duration_s=(0, 3600), goal="outing", stops=(stop,), stop_kinds=())
    plan = core.plan(core.region_from_graph(graph, name="Square"), request, moves=500)
    assert (plan.region_name, [visit.name for visit in plan.loops[0].visits]) == ("Square", ["Well"])


def test_the_flags_and_keys_of_plan_and_export(town, command):
    base = "plan --map sketch.osm --start 50,10 --json"
    first = command(
        f"""{base} --length 1.1-1.3km --activity trike --goal clean-air --prefer quiet=2 --miles --speed 9km/h
        --assisted --max-way-home 2km --max-gradient 5 --max-climb 80m --max-traffic 2 --width 0.9m
        --no-paved-only --rest-every 1km --direction NE --via 50.0018,10.0028 --avoid avoid.geojson
        --save-rider R1 --name Ride --notes Slowly --seed 3 --moves 500 -o a.gpx --output a.loopwright
        {LAYER_FLAGS}"""
    )
    loop = first["loops"][0]
    assert lacking("plan", first) | lacking("loop", loop) | lacking("air", loop["air"]) == set()
    assert lacking("cue", loop["cues"][0]) | lacking("rest", loop["rests"][0]) == set()
    assert (first["version"], first["start"], first["proof"]) == (1, {"lat": 50, "lon": 10}, None)
    (plan,) = core.open_plans("a.loopwright")
    asked = {
        "length_m": (1100, 1300), "activity": "trike", "goal": "clean-air", "in_miles": True, "speed_kmh": 9,
        "is_assisted": True, "max_way_home_m": 2000, "max_gradient_percent": 5, "max_climb_m": 80,
        "max_traffic_level": 2, "width_m": 0.9, "rest_every_m": 1000, "direction_deg": 45,
        "via": ((50.0018, 10.0028),), "preferences": core.Preferences(quiet=2),
    }  # fmt: skip
    assert {key: getattr(plan.request, key) for key in asked} == asked
    assert (plan.name, plan.notes, plan.rider, len(plan.request.avoid)) == ("Ride", "Slowly", "R1", 1)
    assert command("export a.loopwright --json -o b.geojson --output b.tcx")["loops"] == first["loops"]
    assert lacking("loop", json.loads(Path("b.geojson").read_text())["features"][0]["properties"]) == set()

    command(
        f"""{base} --duration 4-6min --rider R1 --max-gradient none --max-climb none --no-assisted
        --unlike a.gpx --reverse --time-limit 0.05 --pollution hours.csv --hour 18:00 -o c.loopwright"""
    )
    (plan,) = core.open_plans("c.loopwright")
    request = plan.request
    assert (request.duration_s, request.width_m, request.is_assisted) == ((240, 360), 0.9, False)
    assert (len(request.unlike), round(plan.loops[0].air.mean)) == (1, 12)

    base += " --moves 500"
    usual = command(f"{base} --usual-run a.gpx")["usual_run"]
    assert (lacking("usual_run", usual), round(usual["length_m"], -1)) == (set(), 1200)
    assert command(f"{base} --programme 0.8-1.2km --weeks 2 --paved-only")["weeks"] == 2
    outing = command(f"{base} --goal outing --duration 1h --stops stops.csv --stop-kinds cafe")
    assert lacking("visit", outing["loops"][0]["visits"][0]) == set()
    proof = command(f"{base} --length 800m --prove --prove-limit 0.01")["proof"]
    assert lacking("proof", proof) | lacking("later proof", proof) == set()


def test_the_flags_and_keys_of_shapes_effort_air_and_handouts(town, command, monkeypatch, tmp_path):
    town.node((200, 0), barrier="gate")
    town.write()
    Image.new("RGB", (90, 30), "teal").save("logo.png")
    base = "plan --map sketch.osm --start 50,10 --moves 500 --json"
    with serving_air(monkeypatch, tmp_path) as server:
        plan = command(
            f"""{base} --length 0.8km --activity wheelchair --shape loop --laps 1 --start-within 1km
            --prefer round=2 --prefer lit=2 --at 2027-01-13T18:00 --weight 75kg --max-kerb 3cm --no-easy-ends
            --avoid-hazards ford --max-gradient 5 --unchecked-hills --language de --live-air
            --air-url {server.url} --via 50,10.0014 -o a.loopwright -o a.pdf --how-often A
            --how-hard B --when-to-stop C --whom-to-call D --clinic E --logo logo.png --paper letter
            --record separate --record-language en --save-clinic"""
        )
    loop = plan["loops"][0]
    for kind, found in (
        ("later plan", plan),
        ("later loop", loop),
        ("later air", loop["air"]),
        ("later cue", loop["cues"][0]),
        ("effort", loop["effort"]),
        ("hazard", loop["hazards"][0]),
        ("surface", loop["surfaces"][0]),
    ):
        assert lacking(kind, found) == set(), kind
    assert (loop["shape"], loop["laps"], loop["air"]["band"], loop["hazards"][0]["kind"]) == (
        "loop", 1, "good", "gate",
    )  # fmt: skip
    (saved,) = core.open_plans("a.loopwright")
    asked = {"start_within_m": 1000, "weight_kg": 75, "max_kerb_m": 0.03, "avoid_hazards": ("ford",)}
    assert {key: getattr(saved.request, key) for key in asked} == asked
    assert saved.prescription == core.Prescription(
        how_often="A", how_hard="B", when_to_stop="C", whom_to_call="D"
    )
    assert sorted(path.name for path in tmp_path.glob("*.pdf")) == ["a record.pdf", "a.pdf"]

    effort = "--elevation heights.tif --weight 75kg --max-effort 6MET --least-speed 5km/h --easy-ends"
    to_there = command(f"{base} --length 800m --begin-at 50.0018,10 --to 50.0018,10.0028 {effort}")
    assert to_there["loops"][0]["shape"] == "one-way"


def test_the_flags_keys_and_statuses_of_check_and_like(town, command, run):
    command("plan --map sketch.osm --start 50,10 --length 1.6km --moves 500 -o a.gpx")
    passed = command("check a.gpx --map sketch.osm --activity trike --json")
    assert (lacking("check", passed), passed["passes"]) == (set(), True)
    limited = ["--map", "sketch.osm", "--length", "1.2km", "--json"]
    status, out, _ = run("check", "a.gpx", *limited)
    (breach,) = json.loads(out)["breaches"]
    assert (status, lacking("breach", breach), breach["kind"]) == (1, set(), "size")
    assert run("check", "stops.csv", *limited)[0] == 2
    (mended,) = command(f"plan --like a.gpx --moves 500 {' '.join(limited)}")["loops"]
    assert (round(mended["length_m"], -1), 0 < mended["kept_share"] < 1) == (1200, True)


def test_the_flags_and_keys_of_rider_revise_and_streets(town, command):
    command("rider add R1 --preset e-bike --home 50,10 --private-notes Hip --notes Slowly")
    for line in ("set R1 --max-traffic 2", "copy R1 R2 --same-person", "rename R2 R3", "export R3 r.json"):
        command(f"rider {line}")
    command("rider delete R3")
    command("rider import r.json")
    riders, shown = command("rider list --json"), command("rider show R3 --json")
    assert ([each["name"] for each in riders], lacking("listed rider", riders[0])) == (["R1", "R3"], set())
    assert (lacking("rider", shown), shown["home"], shown["max_traffic_level"]) == (set(), [50, 10], 2)

    base = "--map sketch.osm --moves 500 --json"
    weeks = command(f"plan --rider R1 --programme 0.8-1.2km --weeks 2 -o a.loopwright {base}")
    assert (lacking("week", weeks["loops"][1]), weeks["failed_weeks"]) == (set(), [])
    revised = command(f"revise a.loopwright --week 2 --length 1.6km --from-record {base}")
    assert [round(loop["length_m"], -1) for loop in revised["loops"]] == [800, 1600]

    command("streets --map sketch.osm --activity run -o streets.geojson")
    street = json.loads(Path("streets.geojson").read_text())["features"][0]
    assert (lacking("street", street["properties"]), street["geometry"]["type"]) == (set(), "LineString")


def test_the_keys_of_a_crossing(sketch, command):
    sketch.street((0, 0), (100, 0), (200, 0), (200, 200), (100, 200), (0, 200), (0, 0))
    sketch.street((100, -50), (100, 0), (100, 200), (100, 250), highway="primary")
    loop = command(f"plan --map {sketch.write()} --start 50,10 --length 800m --moves 500 --json")["loops"][0]
    assert lacking("crossing", loop["crossings"][0]) == set()


def test_the_flags_and_keys_of_region(town, command, run, server):
    command("region add Town --file sketch.osm")
    command(f"region data Town --clear {LAYER_FLAGS}")
    assert lacking("region", command("region list --json")[1]) == set()
    assert "with heights and pollution and your scores" in command("region")
    # Downloads have tests of their own. Here their flags only have to get past the parser.
    servers = " ".join(f"--{name}-url {server.url}" for name in ("overpass", "nominatim", "terrarium"))
    for line, answer in (
        (f"region add Town --around 50,10 --radius 1km --heights {servers}", "already"),
        ("region add Town --place Krems", "already"),
        (f"region refresh Other {servers}", "no region 'Other'"),
        (f"region data Other --heights --hour 2 {servers}", "no region 'Other'"),
        ("plan --region Other", "no region 'Other'"),
    ):
        status, _, err = run(*line.split())
        assert (status, answer in err) == (2, True), err
    command("region remove Town")
    assert len(command("region list --json")) == 1


def test_the_flags_and_keys_of_solve_and_the_statuses(town, command, run):
    for instance, flags in ((RTPP, "--setting rtpp --moves 99 --seed 1"), (PCTSP, "--method sbl-pec")):
        Path("instance.json").write_text(json.dumps(instance))
        result = command(f"solve instance.json --time-limit 60 --json {flags}")
        assert (lacking("solve", result), bool(result["tour"])) == (set(), True)
    assert command("--version").startswith("loopwright ")
    assert "workshop" in command("workshop --help")
    plan = ("plan", "--map", "sketch.osm", "--start", "50,10", "--moves", "99", "--length")
    assert [run(*plan, length)[0] for length in ("800m", "50km", "far")] == [0, 1, 2]


@pytest.mark.parametrize("sample", sorted(TESTS.rglob("*.loopwright")), ids=lambda path: path.name)
def test_a_stored_plan_opens_and_exports(sample, tmp_path):
    plan, stored = core.open_plans(sample)[0], json.loads(sample.read_text())["plans"][0]
    assert [list(point) for point in plan.loops[0].points] == stored["loops"][0]["points"]
    for ending in ENDINGS:
        core.save(plan, tmp_path / f"a.{ending}")
    assert core.open_plans(tmp_path / "a.loopwright") == (plan,)


def test_stored_riders_settings_and_regions_open(town, command, run):
    data = Path(os.environ["LOOPWRIGHT_DATA"])
    shutil.copytree(TESTS / "core" / "store" / "version-1", data, dirs_exist_ok=True)
    assert command("region list --json")[1]["name"] == "Clinic"
    command(
        """plan --map sketch.osm --start 50,10 --length 800m --moves 99 --rider rider-1
        --elevation heights.tif -o a.loopwright"""
    )
    request = core.open_plans("a.loopwright")[0].request
    assert (request.activity, request.max_way_home_m, request.max_gradient_percent) == ("trike", 900, 5)
    _, _, err = run("region", "add", "Clinic")  # reads the settings
    assert ("already" in err, "settings.json" in err) == (True, False)


def test_the_package_loads_its_solvers_only_when_a_name_is_used():
    program = (
        "import sys, core.region.load; assert 'numba' not in sys.modules; "
        "from core import *; assert plan is core.plan and 'Request' in dir(core)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
