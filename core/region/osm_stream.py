"""Handing OpenStreetMap files to osmium, and taking them from it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import osmium
import osmium.io
import osmium.osm

from core.errors import InputError
from core.files.reading import cannot_write, damaged, is_write_failure, unpack
from core.files.scratch import plain_path, scratch_folder
from core.language import _
from core.region.osm_file import MAX_BYTES
from core.region.osm_versions import write_newest
from core.region.osm_xml import prepared_xml
from core.region.polylines import Box

DATE_KEY = "osmosis_replication_timestamp"
SOME_WAYS = 200


@contextmanager
def opened(path: Path, kind: str, scratch: Path | None = None) -> Iterator[osmium.io.File]:
    """The file as osmium can read it several times over. Its errors become messages."""
    with _explaining(path), scratch_folder(scratch) as folder:
        if kind == "packed osm":
            unpack(path, plain := folder / "unpacked", MAX_BYTES)
        else:
            plain = plain_path(path, folder)
        has_old_objects = False
        if kind != "pbf":
            plain, has_old_objects = prepared_xml(path.name, plain, folder)
        file = osmium.io.File(str(plain), kind.split()[-1])
        with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
            has_old_objects |= reader.header().has_multiple_object_versions
        yield write_newest(file, folder / "newest") if has_old_objects else file


def has_located_ways(file: osmium.io.File) -> bool:
    """Overpass's "out geom" puts the locations on the ways, and leaves out the nodes without tags."""
    ways = islice(osmium.FileProcessor(file, osmium.osm.WAY), SOME_WAYS)
    return any(node.location.valid() for way in ways if isinstance(way, osmium.osm.Way) for node in way.nodes)


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (RuntimeError, ValueError, OSError, osmium.InvalidLocationError) as error:
        if is_write_failure(error):
            raise cannot_write(path.name, getattr(error, "strerror", None) or error) from error
        if isinstance(error, OSError):
            raise
        if "invalid token" in str(error):
            raise InputError(
                _(
                    "{file} is damaged, or not in its declared text encoding ({error}). Save it as UTF-8.",
                    file=path.name,
                    error=str(error),
                )
            ) from error
        raise damaged(path.name, error) from error


@contextmanager
def pbf_writer(target: Path, box: Box, timestamp: str, form: str = "pbf") -> Iterator[osmium.SimpleWriter]:
    header = osmium.io.Header()
    west, east = sorted(box[::2])  # osmium knows no box across the antimeridian; the import sorts it out
    header.add_box(osmium.osm.Box(west, box[1], east, box[3]))
    if timestamp:
        header.set(DATE_KEY, timestamp)
    with scratch_folder(target.parent) as folder:
        with osmium.SimpleWriter(osmium.io.File(str(folder / "map"), form), header=header) as writer:
            yield writer
        shutil.move(folder / "map", target)
