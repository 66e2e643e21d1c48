"""Builds dist/Loopwright, which runs without Python. Use `./run bundle`, or see docs/install.md."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from notices import write_notices
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK, BUNDLE = ROOT / "build" / "bundle", ROOT / "dist" / "Loopwright"
SVG = ROOT / "resources" / "icons" / "loopwright.svg"
ICON_PX = 512


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    folders = ["--distpath", str(BUNDLE.parent), "--workpath", str(WORK)]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", *folders, str(HERE / "loopwright.spec")],
        env={**os.environ, "LOOPWRIGHT_ICON": str(_icon())},
        cwd=ROOT,
        check=True,
    )
    for name in ("LICENSE", "NOTICE.md"):
        shutil.copy(ROOT / name, BUNDLE)
    write_notices(BUNDLE / "licences", BUNDLE / "_internal")
    if sys.platform == "linux":
        for path in (SVG, HERE / "loopwright.desktop", HERE / "add-to-menu"):
            shutil.copy(path, BUNDLE)
    print(f"The bundle is in {BUNDLE}")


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
