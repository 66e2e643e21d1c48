"""Every name, argument and flag of each release since 0.4.0 is still there. `test_released.py` uses them.

At a release, `python -m tests.test_released_names` writes its list into `tests/samples`.
"""

import argparse
import functools
import inspect
import json
from pathlib import Path

import pytest

import core
from app.flags.parser import build_parser
from core.version import VERSION

SAMPLES = Path(__file__).with_name("samples")
RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(SAMPLES.glob("interface-*.json"))}
WITHOUT_SIGNATURE = {"DEMO_START", "InputError", "LoopwrightError", "Region"}


def arguments(name):
    """Each as `index:name=default`. One that is given by keyword only has no index."""
    found = []
    for index, each in enumerate(inspect.signature(getattr(core, name)).parameters.values()):
        place = "" if each.kind == each.KEYWORD_ONLY else f"{index}:"
        is_plain = isinstance(each.default, str | int | float | tuple | bytes | None)
        default = "" if each.default is each.empty else f"={each.default!r}" if is_plain else "=..."
        found += [place + each.name + default] * (not each.name.startswith("_"))
    return found


def flags(parser, command="loopwright"):
    """Each command with its flags, and each flag with its choices."""
    found = {command: []}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                found |= flags(inner, f"{command} {name}")
        else:
            values = [""] if action.nargs == 0 else [f"={each}" for each in action.choices or ["..."]]
            found[command] += [flag + value for flag in action.option_strings for value in values]
    return found


@functools.cache
def interface():
    names = {name: [] if name in WITHOUT_SIGNATURE else arguments(name) for name in core.__all__}
    return {"names": names, "commands": flags(build_parser())}


@pytest.mark.parametrize("part", ["names", "commands"])
@pytest.mark.parametrize("release", RELEASES)
def test_nothing_of_a_release_is_lost(release, part):
    now = interface()[part]
    lost = {name: set(items) - set(now[name]) for name, items in RELEASES[release][part].items()}
    assert {name: items for name, items in lost.items() if items} == {}


@pytest.mark.parametrize("release", RELEASES)
def test_an_added_argument_has_a_default(release):
    for name, items in RELEASES[release]["names"].items():
        assert [each for each in interface()["names"][name] if "=" not in each and each not in items] == []


def test_this_release_has_its_list():
    assert f"interface-{VERSION}" in RELEASES, "write it with `python -m tests.test_released_names`"


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n' + ",\n".join(f'  "{name}": {json.dumps(items)}' for name, items in lists.items())
        for part, lists in interface().items()
    )
    with (SAMPLES / f"interface-{VERSION}.json").open("x") as file:
        file.write("{" + "\n},\n".join(parts) + "\n}}\n")
