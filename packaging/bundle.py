"""Builds dist/Loopwright, which runs without Python. Use `./run bundle`, or see docs/install.md."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyogrio.raw
import shapely
from icu import trim_icu
from libraries import slim_libraries
from notices import write_notices
from numba_settings import numba_settings
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from core.language import languages
from core.solvers.compiled import SHIPPED

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK, BUNDLE = ROOT / "build" / "bundle", ROOT / "dist" / "Loopwright"
SVG = ROOT / "resources" / "icons" / "loopwright.svg"
KERNELS, INTERNAL = WORK / "kernels", BUNDLE / "_internal"
ICON_PX = 512
STATIONS = {(13.25, 53.55): 23.0, (13.27, 53.56): 11.0, (13.25, 53.57): 17.0}  # NO2 on the demo map


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    _compile_kernels()
    folders = ["--distpath", str(BUNDLE.parent), "--workpath", str(WORK)]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", *folders, str(HERE / "loopwright.spec")],
        env={**os.environ, "LOOPWRIGHT_ICON": str(_icon()), SHIPPED: str(KERNELS)},
        cwd=ROOT,
        check=True,
    )
    for name in ("LICENSE", "NOTICE.md"):
        shutil.copy(ROOT / name, BUNDLE)
    if sys.platform == "linux":
        for library in INTERNAL.glob("PySide6/Qt/lib/libicudata.so.*"):
            trim_icu(library, {code.partition("_")[0] for code in languages()})
        slim_libraries(INTERNAL)
        for path in (SVG, HERE / "loopwright.desktop", HERE / "add-to-menu"):
            shutil.copy(path, BUNDLE)
    write_notices(BUNDLE / "licences", INTERNAL)
    _try_out()
    print(f"The bundle is in {BUNDLE}")


def _compile_kernels() -> None:
    """In a process of its own, since Numba takes its settings when it is imported."""
    shutil.rmtree(KERNELS, ignore_errors=True)
    settings = numba_settings(KERNELS)
    program = "from core.planning.solving.planner import warm_up_all; warm_up_all()"
    subprocess.run([sys.executable, "-c", program], env=os.environ | settings, cwd=ROOT, check=True)


def _try_out() -> None:
    """A part that was wrongly left out fails the build, and not a user's first plan."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = {"LOOPWRIGHT_DATA": f"{scratch}/data", "LOOPWRIGHT_CACHE": f"{scratch}/cache"}
        _write_stations(Path(scratch, "air.gpkg"))
        plan = "plan --length 2km --pollution air.gpkg --prove --prove-limit 2 -o loop.pdf"
        subprocess.run(
            [str(BUNDLE / "loopwright"), *plan.split()],
            env=os.environ | folders,
            cwd=scratch,
            stdout=subprocess.DEVNULL,
            check=True,
        )


def _write_stations(path: Path) -> None:
    """As a GeoPackage, since each system keeps the GDAL that reads it in another place."""
    points, no2 = shapely.to_wkb(shapely.points(list(STATIONS))), np.array(list(STATIONS.values()))
    pyogrio.raw.write(path, points, [no2], ["no2"], geometry_type="Point", crs="EPSG:4326")


def _icon() -> Path:
    """PyInstaller turns it into the format of Windows or macOS."""
    image = QImage(ICON_PX, ICON_PX, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    image.save(str(path := WORK / "loopwright.png"))
    return path


if __name__ == "__main__":
    main()
