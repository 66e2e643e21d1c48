"""Collecting the licences of all that the bundle holds."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from wheels import PROJECT

IS_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|notice|copyright)(?!.*\.(pyc?|pyi|so|pyd)$)")
MOST_NAME_LETTERS = 100
LEFT_OUT = ("pyogrio",)  # by loopwright.spec


def write_notices(folder: Path, libraries: Path) -> None:
    """`libraries` holds the shared libraries that were taken from the system."""
    shutil.copytree(Path(__file__).with_name("licences"), folder, dirs_exist_ok=True)
    python = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"), "LICENSE.txt")
    shutil.copy(python, folder / "Python.txt")
    rows = []
    for package in _needed():
        texts = [file for file in package.files or () if IS_LICENCE.search("/".join(file.parts[1:]))]
        for file in texts:
            (folder / package.name).mkdir(exist_ok=True)
            shutil.copy(str(file.locate()), folder / package.name / "-".join(file.parts[1:]))
        rows.append(f"{package.name} {package.version}: {_licence(package)}\n    {_home(package)}\n")
    (folder / "INDEX.txt").write_text("".join(rows), "utf-8")
    for name in _debian_packages(libraries):
        (folder / "system").mkdir(exist_ok=True)
        shutil.copy(f"/usr/share/doc/{name}/copyright", folder / "system" / f"{name}.txt")
    if (common := Path("/usr/share/common-licenses")).is_dir():  # to which those refer
        shutil.copytree(common, folder / "system" / common.name, dirs_exist_ok=True)


def _needed() -> list[Distribution]:
    found: dict[str, Distribution] = {}
    waiting = tomllib.loads(PROJECT.read_text("utf-8"))["project"]["dependencies"]
    while waiting:
        requirement = Requirement(waiting.pop())
        applies = requirement.marker is None or requirement.marker.evaluate({"extra": ""})
        if applies and requirement.name not in LEFT_OUT:
            package = distribution(requirement.name)
            if found.setdefault(package.name, package) is package:
                waiting += package.requires or ()
    return sorted([*found.values(), distribution("pyinstaller")], key=lambda each: each.name.lower())


def _licence(package: Distribution) -> str:
    facts = package.metadata
    classes = [c.rpartition(":: ")[2] for c in facts.get_all("Classifier", ()) if c.startswith("License")]
    stated = ", ".join(
        facts.get_all("License-Expression") or classes or facts.get_all("License", ["see its folder"])
    )
    return stated.strip().splitlines()[0][:MOST_NAME_LETTERS]


def _home(package: Distribution) -> str:
    urls = [url.rpartition(" ")[2] for url in package.metadata.get_all("Project-URL", ())]
    return str(next(iter([*package.metadata.get_all("Home-page", ()), *urls]), ""))


def _debian_packages(libraries: Path) -> set[str]:
    patterns = [f"*/{path.name}" for path in libraries.glob("*.so*") if not path.is_symlink()]
    if not (patterns and shutil.which("dpkg-query")):
        print("Add the licences of the system's libraries in the bundle by hand.", file=sys.stderr)
        return set()
    found = subprocess.run(["dpkg-query", "-S", *patterns], capture_output=True, text=True, check=False)
    names = {line.partition(":")[0] for line in found.stdout.splitlines()}
    return {name for name in names if Path(f"/usr/share/doc/{name}/copyright").exists()}
