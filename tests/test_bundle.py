import ctypes
import importlib.util
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGING = Path(__file__).parents[1] / "packaging"
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("cc"), reason="makes libraries for Linux"
)


def script(name):
    spec = importlib.util.spec_from_file_location(name, PACKAGING / f"{name}.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def library(path, source, *linked):
    path.parent.mkdir(exist_ok=True)
    words = ["cc", "-shared", "-fPIC", "-nostdlib", f"-Wl,-soname,{path.name},-rpath,$ORIGIN", "-o", path]
    subprocess.run([*words, "-xc", "-", "-xnone", *linked], input=source, text=True, check=True)
    return path


@pytest.mark.parametrize(("offered", "is_shared"), [("needed", True), ("another", False)])
def test_a_library_gives_way_only_to_a_copy_that_serves_its_users(tmp_path, offered, is_shared):
    own = library(tmp_path / "osmium.libs/liblz4-0123abcd.so.1.8", "int needed() { return 7; }")
    other = library(tmp_path / "liblz4.so.1", f"int {offered}() {{ return 7; }}")
    module = library(own.with_name("module.so"), "int needed(); int ask() { return needed(); }", own)
    libraries = script("libraries")
    libraries._share(own, tmp_path)
    libraries._remove_unused(tmp_path)
    assert (own.is_symlink(), other.exists()) == (is_shared, is_shared)
    assert ctypes.CDLL(str(module)).ask() == 7


def test_a_library_that_two_wheels_hold_under_one_name_stays_in_both(tmp_path):
    copies = [library(tmp_path / f"{name}.libs/libsame.so.1", "int same() { return 1; }") for name in "ab"]
    library(tmp_path / "module.so", "int same(); int ask() { return same(); }", copies[0])
    script("libraries")._remove_unused(tmp_path)
    assert all(copy.exists() for copy in copies)


def test_icu_keeps_the_spoken_languages_and_every_order_of_letters(tmp_path):
    icu = script("icu")
    kept = ["coll/fr.res", "de_CH.res", "res_index.res", "root.res", "zone/de.res", "zoneinfo64.res"]
    names = sorted([*kept, "brkitr/de.res", "fr.res", "ibm-37.cnv", "zone/fr_CA.res"])
    items = {f"icudt73l/{name}": name.encode().ljust(16) for name in names}
    package = icu.packed(b"\x10\0".ljust(12) + b"CmnD", items)
    source = f"const unsigned char icudt73_dat[] = {{{', '.join(map(str, package))}}};"
    icu.trim_icu(path := library(tmp_path / "libicudata.so.73", source), {"de"})
    wanted = icu.packed(package[:16], {f"icudt73l/{name}": items[f"icudt73l/{name}"] for name in kept})
    assert bytes((ctypes.c_char * len(wanted)).in_dll(ctypes.CDLL(str(path)), "icudt73_dat")) == wanted
