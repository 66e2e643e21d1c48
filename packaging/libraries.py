"""Making the shared libraries of a Linux bundle smaller and fewer. Nothing is compressed."""

import functools
import os
import re
import sqlite3
import subprocess
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

# Each wheel brings its own copy of the libraries that it needs. These copies give way to another of the
# same version. Their interfaces are stable, and no result depends on which build answers.
DOUBLES = {
    "osmium.libs": ("libbz2", "liblz4"),
    "pillow.libs": ("libXau", "libzstd"),
    "pyproj.libs": ("libsqlite3",),
    "pyscipopt.libs": ("libgfortran", "libquadmath"),
    "rasterio.libs": ("libcurl", "libssl", "libcrypto", "libgeos_c", "libpcre2-8", "libzstd"),
    "scipy.libs": ("libgfortran", "libquadmath"),
}
HASHES = re.compile(r"(-[0-9a-f]{8})+(?=\.so)")  # by which a wheel tells its copy from others


def slim_libraries(folder: Path) -> None:
    folder = folder.resolve()
    for path in _libraries(folder):
        _strip(path, folder)
    for name, stems in DOUBLES.items():
        for stem in stems:
            for path in sorted((folder / name).glob(f"{stem}-*")):
                _share(path, folder)
    _remove_unused(folder)
    _share_proj_database(folder)


def _libraries(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*.so*")):
        if re.search(r"\.so[.\d]*$", path.name) and path.is_file() and not path.is_symlink():
            yield path


def _loads(path: Path, folder: Path, *options: str) -> tuple[bool, set[str]]:
    """Whether the loader accepts a library, and what it misses."""
    settings = os.environ | {"LD_LIBRARY_PATH": str(folder), "LC_ALL": "C"}  # as PyInstaller sets it
    done = subprocess.run(["ldd", *options, path], capture_output=True, text=True, env=settings, check=False)
    missing = re.findall(r"undefined symbol: \w+|\S+(?: =>)? not found", done.stdout + done.stderr)
    return not done.returncode, set(missing)


def _strip(path: Path, folder: Path) -> None:
    """Symbols for debugging make a sixth of the bundle. A library that no longer loads gets them back."""
    whole = path.read_bytes()
    subprocess.run(["strip", "--strip-unneeded", path], capture_output=True, check=False)
    if path.stat().st_size >= len(whole) or not _loads(path, folder)[0]:
        path.write_bytes(whole)


def _copies(path: Path, folder: Path) -> list[Path]:
    """The other libraries of this name and version, the smallest first."""
    version = f"{HASHES.sub('', path.name)}."
    same = (each for each in _libraries(folder) if version.startswith(f"{HASHES.sub('', each.name)}."))
    return sorted((each for each in same if each != path), key=lambda each: each.stat().st_size)


def _share(path: Path, folder: Path) -> None:
    """Replace a library by a link to another copy, if that has every symbol that its users need."""
    users = [each for each in sorted(_used(folder)) if path.name in _needed(each)]
    before, whole = [_loads(user, folder, "-r") for user in users], path.read_bytes()
    for other in _copies(path, folder):
        _link(path, other)
        if [_loads(user, folder, "-r") for user in users] == before:
            return
    path.unlink()
    path.write_bytes(whole)


def _share_proj_database(folder: Path) -> None:
    """PROJ reads a database of its own layout, or of a later one with the same major version."""
    layouts = {path: _layout(path) for path in folder.rglob("proj.db")}
    newest = max(layouts, key=layouts.__getitem__)
    for path, layout in layouts.items():
        if path != newest and layout[0] == layouts[newest][0]:
            _link(path, newest)


def _layout(database: Path) -> tuple[int, ...]:
    """Its major and minor version."""
    query = "SELECT value FROM metadata WHERE key LIKE 'DATABASE.LAYOUT.VERSION.%' ORDER BY key"
    with closing(sqlite3.connect(database)) as connection:
        return tuple(int(value) for (value,) in connection.execute(query))


def _link(path: Path, target: Path) -> None:
    path.unlink()
    path.symlink_to(os.path.relpath(target, path.parent))


def _remove_unused(folder: Path) -> None:
    """What only a part that was left out had needed."""
    for path in set(_libraries(folder)) - _used(folder):
        path.unlink()
    for path in list(folder.rglob("lib*.so*")):
        if not path.exists():  # a link to one of those
            path.unlink()


def _used(folder: Path) -> set[Path]:
    """The modules, plugins and other libraries that are loaded by name, and all that they link."""
    by_name = defaultdict(set)  # two wheels may hold one name
    for path in folder.rglob("lib*.so*"):
        by_name[path.name].add(path.resolve())
    used = {path for path in _libraries(folder) if not _is_only_linked(path, folder)}
    waiting = list(used)
    while waiting:
        found = {path for name in _needed(waiting.pop()) for path in by_name[name]} - used
        used |= found
        waiting += found
    return used


def _is_only_linked(path: Path, folder: Path) -> bool:
    is_library = path.name.startswith("lib") and not path.name.startswith("libpython")
    return is_library and (path.parent == folder or path.parent.suffix == ".libs")


@functools.cache
def _needed(path: Path) -> list[str]:
    headers = subprocess.run(["objdump", "-p", path], capture_output=True, text=True, check=False).stdout
    return re.findall(r"NEEDED\s+(\S+)", headers)
