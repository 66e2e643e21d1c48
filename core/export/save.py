"""Writing a loop in the format that a file's ending names."""

import os
from pathlib import Path

from core.errors import InputError
from core.export.geojson import geojson_bytes
from core.export.gpx import gpx_bytes
from core.files import replacing
from core.planning.loop import Plan

WRITERS = {".gpx": gpx_bytes, ".geojson": geojson_bytes}


def save(plan: Plan, path: str | os.PathLike[str], *, index: int = 0) -> None:
    """Write `plan.loops[index]`. Raises InputError if that fails, and leaves an existing file as it was."""
    path = Path(path)
    check_destination(path)
    content = WRITERS[path.suffix.lower()](plan, plan.loops[index])
    try:
        with replacing(path) as stream:
            stream.write(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error


def check_destination(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"Cannot write {path}: the name must end in {' or '.join(WRITERS)}.")
    # os.path, because it answers False where pathlib raises: for a name that is too long, say.
    if os.path.isdir(path):  # noqa: PTH112
        raise InputError(f"Cannot write {path}: it is a folder. Choose another name.")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
