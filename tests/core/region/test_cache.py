import shutil
from pathlib import Path

import numpy as np
import pytest

import core
from core.region import build, cache
from core.region.load import cached_region


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LOOPWRIGHT_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "regions"


def test_a_second_load_comes_whole_from_the_cache(sketch, folder, monkeypatch):
    sketch.grid(3).area(0, 0, 200, 200, leisure="park", name="Jardín")
    first = cache._flattened(sketch.region(), "")
    monkeypatch.delattr(build, "build_region")
    np.testing.assert_equal(cache._flattened(core.load_region(sketch.path), ""), first)


def test_a_changed_map_is_read_again(sketch, folder):
    assert len(sketch.grid(2).region().streets) == 4
    sketch.street((0, 0), (-50, 0))
    assert len(sketch.region().streets) == 5


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b[:200] + bytes(50) + b[250:], lambda b: b"text"],
)
def test_a_damaged_cache_mends_itself(sketch, folder, damage):
    sketch.grid(3).region()
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert cached_region(sketch.path) is None
    assert len(core.load_region(sketch.path).streets) == 12
    assert cached_region(sketch.path) is not None


def test_a_cache_of_another_version_is_rebuilt(sketch, folder, monkeypatch):
    sketch.grid(3).region()
    monkeypatch.setattr(cache, "VERSION", cache.VERSION + 1)
    assert cached_region(sketch.path) is None
    assert len(core.load_region(sketch.path).streets) == 12


def test_works_without_a_place_for_the_cache(sketch, folder):
    folder.parent.write_text("a file is in the way")
    assert len(sketch.grid(2).region().streets) == 4


def test_the_cache_is_bounded_and_spares_other_files(sketch, folder, monkeypatch):
    monkeypatch.setattr(cache, "KEPT_FILES", 2)
    folder.mkdir(parents=True)
    (folder / "mine.npz").write_text("")
    for length in range(1, 5):
        sketch.street((0, 0), (length, 100))
        sketch.region()
    assert len(list(folder.iterdir())) == 3
    assert (folder / "mine.npz").exists()


@pytest.mark.parametrize("version", range(1, cache.VERSION + 1))
def test_a_cache_of_each_version_gives_what_an_import_gives(sketch, folder, version):
    """It opens whole or is rebuilt. This also fails if the import changes and the version does not."""
    path = sample_town(sketch).write()
    fresh = cache._flattened(core.load_region(path), "")
    shutil.copy(Path(__file__).parent / f"cache-version-{version}.npz", cache.cache_file(path, folder))
    assert (cached_region(path) is not None) == (version == cache.VERSION)
    for name, value in cache._flattened(core.load_region(path), "").items():
        is_numeric = isinstance(value, np.ndarray | tuple | float)
        assert value == (pytest.approx(fresh[name], abs=1e-6) if is_numeric else fresh[name]), name


def sample_town(sketch):
    sketch.grid(3).area(10, 10, 190, 190, leisure="park", name="Park")
    sketch.street((0, -20), (400, -20), highway="primary")
    sketch.way((0, 420), (400, 420), waterway="river")
    sketch.node((200, 200), barrier="bollard")
    sketch.relation(("from", 1), ("via", (0, 0)), ("to", 2), type="restriction", restriction="no_right_turn")
    return sketch
