"""Each stored format has samples with every field, and those of released versions still open whole."""

import json
import re
from pathlib import Path

import msgspec.inspect
import pytest

import core
from core.export import plan_file
from core.files.versioned import Format
from core.online import open_meteo
from core.store import regions, settings
from core.store.records import exchange, migration, record
from tests.core.export.test_plan_file import assert_holds

TESTS = Path(__file__).parent
FORMATS = {  # each with what it holds, and its samples
    "plan": (plan_file._Stored, "samples/plan-{}-*", "core/export/version-{}.loopwright"),
    "settings": (settings.Settings, "samples/settings-{}.json"),
    "clinic": (core.HandoutOptions, "samples/clinic-{}.json"),
    "rider": (record.Record, "samples/rider-{}.json"),
    "exported rider": (exchange._Exported, "samples/exported-rider-{}.*"),
    "riders": (migration.OldList, "core/store/version-{}/riders.json"),
    "region": (regions.Record, "core/store/region-version-{}/region.json"),
    "air forecast": (open_meteo.Reply, "samples/air-forecast-{}.json"),
}
RELEASED = {  # by 0.4.0
    "plan": 3, "settings": 1, "clinic": 1, "rider": 1, "exported rider": 1, "riders": 3, "region": 2,
    "air forecast": 1,
}  # fmt: skip
VERSIONS = {
    kind: version
    for path in (TESTS.parent / "core").rglob("*.py")
    for kind, version in re.findall(r'\bFormat\("([a-z ]+)", (\d+)', path.read_text("utf-8"))
}


def inner_types(kind):
    return [
        *getattr(kind, "types", ()),
        *getattr(kind, "item_types", ()),
        *(getattr(kind, name) for name in ("item_type", "value_type") if hasattr(kind, name)),
    ]


def declared(kind, outer=()):
    """A phrase may hold phrases, so a type within itself is passed over."""
    if id(kind) in outer:
        return set()
    own = {f"{kind.cls.__name__}.{each.name}": each.type for each in getattr(kind, "fields", ())}
    return set(own).union(
        *(declared(each, (*outer, id(kind))) for each in [*own.values(), *inner_types(kind)])
    )


def held(kind, value):
    if hasattr(kind, "fields"):
        own = [each for each in kind.fields if isinstance(value, dict) and each.name in value]
        names = {f"{kind.cls.__name__}.{each.name}" for each in own}
        return names.union(*(held(each.type, value[each.name]) for each in own))
    if isinstance(kind, msgspec.inspect.UnionType):
        items = [value]
    else:
        items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return set().union(*(held(inner, item) for inner in inner_types(kind) for item in items))


def sample_paths(name, version):
    return [path for pattern in FORMATS[name][1:] for path in TESTS.glob(pattern.format(version))]


@pytest.mark.parametrize("name", sorted(VERSIONS))
def test_the_samples_hold_every_field(name):
    samples = [json.loads(path.read_text("utf-8")) for path in sample_paths(name, VERSIONS[name])]
    assert {(each.pop("format"), str(each.pop("version"))) for each in samples} == {
        (f"loopwright {name}", VERSIONS[name])
    }
    layout = msgspec.inspect.type_info(FORMATS[name][0])
    lacking = declared(layout).difference(*(held(layout, each) for each in samples))
    assert lacking == set(), "add these to a sample in tests/samples, and change nothing that it holds"


@pytest.mark.parametrize(
    ("name", "version"), sorted({*RELEASED.items(), *((name, int(each)) for name, each in VERSIONS.items())})
)
def test_the_samples_come_back_whole(name, version):
    form, paths = Format(name, int(VERSIONS[name]), name), sample_paths(name, version)
    assert paths
    for path in paths:
        written = form.encode(form.read(path, FORMATS[name][0]))
        assert_holds(json.loads(written), json.loads(path.read_text("utf-8")))
