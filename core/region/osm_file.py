"""Telling what kind of OpenStreetMap file a path holds, by its content: downloads have all sorts of names."""

import bz2
import codecs
import gzip
import re
import zlib
from pathlib import Path

from core.errors import InputError

MAX_PACKED_BYTES = 200_000_000
MAX_XML_BYTES = 2_000_000_000
HEAD_BYTES = 16_384
EXPECTED = "Choose an .osm.pbf, .osm, .osm.gz or .osm.bz2 file."


def osm_format(path: Path) -> str:
    """The osmium name of the file's format. Refuses anything that is not a map of usable size."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. {EXPECTED}")
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not an ordinary file. {EXPECTED}")
        with path.open("rb") as stream:
            head = stream.read(HEAD_BYTES)
        size = path.stat().st_size
    except FileNotFoundError:
        raise InputError(f"The map file {path} does not exist. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"The map file {path} cannot be read: {error.strerror}.") from error
    kind = _format_of(path, head)
    limit = MAX_XML_BYTES if kind == "osm" else MAX_PACKED_BYTES
    if size > limit:
        raise InputError(
            f"{path.name} holds {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB. "
            "Use an extract of one city or district."
        )
    return kind


def as_utf8(path: Path) -> bytes | None:
    """The content of a UTF-16 file. Windows tools save XML so without changing what it declares."""
    with path.open("rb") as stream:
        if stream.read(2) not in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
            return None
    return re.sub(r"^<\?xml[^>]*>", "", path.read_bytes().decode("utf-16"), count=1).encode()


def damaged(path: Path, cause: object) -> InputError:
    if "invalid token" in str(cause):
        return InputError(
            f"{path.name} is damaged, or not in its declared text encoding ({cause}). Save it as UTF-8."
        )
    return InputError(f"{path.name} is damaged or cut short ({cause}). Download or export it again.")


def _format_of(path: Path, head: bytes) -> str:
    if not head:
        raise InputError(f"{path.name} is empty. Download or export it again.")
    if head[6:15] == b"OSMHeader":
        return "pbf"
    if head.startswith(b"PK\x03\x04"):
        raise InputError(f"{path.name} is a zip archive. Unpack it, and choose the map file inside.")
    kind = "osm"
    if head.startswith((b"\x1f\x8b", b"BZh")):
        kind = "osm.bz2" if head.startswith(b"BZh") else "osm.gz"
        head = _unpacked_head(path, kind)
        if head[6:15] == b"OSMHeader":
            raise InputError(f"{path.name} is a PBF file packed a second time. Unpack it first.")
    text = head.replace(b"\0", b"")  # enough to find ASCII in UTF-16
    if b"<osmChange" in text:
        raise InputError(f"{path.name} lists changes to a map, and is no map itself. {EXPECTED}")
    if b"<osm" not in text:
        raise InputError(f"{path.name} is not an OpenStreetMap file. {EXPECTED}")
    return kind


def _unpacked_head(path: Path, kind: str) -> bytes:
    try:
        with bz2.open(path) if kind == "osm.bz2" else gzip.open(path) as stream:
            return stream.read(HEAD_BYTES)
    except (OSError, EOFError, zlib.error) as error:
        raise damaged(path, error) from error
