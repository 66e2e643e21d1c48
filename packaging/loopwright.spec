# PyInstaller's recipe. bundle.py runs it, and adds the notices and the desktop entry.
import os
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from core.language import languages
from core.version import VERSION

here, icon = Path(SPECPATH), os.environ["LOOPWRIGHT_ICON"]
WITH_DATA = ("resources", "branca", "folium", "fpdf", "rasterio", "tzdata", "xyzservices")
IMPORTED_BY_NAME = ("core.export", "rasterio", "osmium", "pyscipopt", "qdldl", "tzdata")
# Optional imports of libraries, which Loopwright never reaches. readline is under the GPL.
LEFT_OUT = (
    *("IPython", "matplotlib", "mypy", "pkg_resources", "pytest", "readline", "setuptools", "tkinter"),
    *("cryptography", "hypothesis", "PIL._avif", "PIL.AvifImagePlugin", "pygments"),
    *("cffi", "psutil", "pydoc_data", "rapidfuzz.fuzz_cpp", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
    *("scipy.integrate", "scipy.interpolate", "scipy.io._fast_matrix_market._fmm_core"),
    *("scipy.special.cython_special", "scipy.stats"),
    "pyogrio",  # a second GDAL; see core/sources/ogr.py
)
# A GTK from this computer would clash with the themes and modules of another. Qt does without it.
GTK = ("libqgtk", "libgtk", "libgdk", "libatk", "libatspi", "libcairo", "libpango", "libepoxy")
EMBEDDED_QT = ("libqeglfs", "libQt6EglF", "libqevdev", "libqlinuxfb", "libqtuio", "libqvkkhr", "libqvnc")
# Pillow reads logos, and no map tile is a TIFF. Nothing asks whether the computer is online.
UNUSED_QT = ("libqtiff", "libqglib")
# Whoever can print has CUPS, whose own library suits its settings best.
OF_THE_SYSTEM = ("libcups.so",)
SPOKEN = {"root", *(code.partition("_")[0] for code in languages())}


def is_wanted(name):
    return not {"tests", "rio", "replication", "_example"} & set(name.split("."))


def is_needed(path):
    if path.parent.name == "locale-data":
        return path.stem.partition("_")[0] in SPOKEN
    if path.suffix == ".qm":
        return path.stem.startswith(tuple(f"qtbase_{code}" for code in SPOKEN))
    if path.parts[0] == "rapidfuzz" and ("_avx2" in path.name or "_x86_64_v" in path.name):
        return False  # it falls back on its build for any processor
    is_source = path.suffix in (".c", ".h", ".pxd", ".pxi", ".pyi", ".pyx")
    return not (is_source or path.name.startswith((*GTK, *EMBEDDED_QT, *UNUSED_QT, *OF_THE_SYSTEM)))


analysis = Analysis(
    [str(here / "launch.py")],
    pathex=[str(here.parent)],
    datas=[
        *(file for name in WITH_DATA for file in collect_data_files(name, excludes=["**/tests"])),
        *copy_metadata("osmnx"),
        (os.environ["LOOPWRIGHT_KERNELS"], "kernels"),
    ],
    hiddenimports=[
        "core.api",
        "resources",
        "PySide6.QtSvg",
        *(module for name in IMPORTED_BY_NAME for module in collect_submodules(name, is_wanted)),
    ],
    excludes=LEFT_OUT,
    # Numba keeps a kernel only if it finds the source. fpdf is under the LGPL, and so stays replaceable.
    module_collection_mode={"core.solvers": "py", "fpdf": "py"},
)
for files in (analysis.binaries, analysis.datas):
    files[:] = [entry for entry in files if is_needed(Path(entry[0]))]
archive = PYZ(analysis.pure)
consoles = {"loopwright": True} | ({} if sys.platform == "linux" else {"loopwright-window": False})
programs = [
    EXE(
        archive,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=has_console,
        icon=None if sys.platform == "linux" else icon,
    )
    for name, has_console in reversed(consoles.items())
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="Loopwright")
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Loopwright.app",
        icon=icon,
        version=VERSION,
        info_plist={"CFBundleExecutable": "loopwright-window", "LSBackgroundOnly": False},
    )
