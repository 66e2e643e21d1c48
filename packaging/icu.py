"""Cutting down the data of ICU, the Unicode library that comes with Qt on Linux."""

import re
import struct
import subprocess
import tempfile
from collections.abc import Collection
from pathlib import Path

# Qt uses ICU only to sort and capitalise text, to name time zones, and for old code pages.
UNUSED_TREES = ("brkitr", "curr", "lang", "rbnf", "region", "translit", "unit")
CODE_PAGE = ".cnv"  # Loopwright decodes files in Python
LOCALE = re.compile(r"(?!res_index)([a-z]{2,3})(_\w*)?\.res")
ALIGNMENT = 16


def trim_icu(library: Path, languages: Collection[str]) -> None:
    """Link libicudata again, with the items that Qt can ask for in these languages."""
    symbol = f"icudt{library.suffix[1:]}_dat"
    with tempfile.TemporaryDirectory() as scratch:
        data, code = Path(scratch, "data"), Path(scratch, "data.o")
        subprocess.run(["objcopy", "-O", "binary", "--only-section=.rodata", library, data], check=True)
        header, items = unpacked(data.read_bytes())
        data.write_bytes(packed(header, {n: item for n, item in items.items() if _is_used(n, languages)}))
        source = f'.section .rodata\n.balign {ALIGNMENT}\n.globl {symbol}\n{symbol}: .incbin "data"\n'
        subprocess.run(["as", "-o", code], input=source, text=True, cwd=scratch, check=True)
        link = ["ld", "-shared", "-z", "noexecstack", "-soname", library.name]
        subprocess.run([*link, "-o", str(library), str(code)], check=True)


def _is_used(name: str, languages: Collection[str]) -> bool:
    """`name` is like icudt73l/zone/de_CH.res."""
    path = Path(name)
    if path.parent.name in UNUSED_TREES or path.suffix == CODE_PAGE:
        return False
    locale = LOCALE.fullmatch(path.name)
    return not locale or locale[1] in languages or path.parent.name == "coll"  # files sort as the system's do


def unpacked(package: bytes) -> tuple[bytes, dict[str, bytes]]:
    """ICU's common data: a header, a count, the offsets of each item's name and content, and then those."""
    (start,) = struct.unpack_from("=H", package)
    header, body = package[:start], package[start:]
    if header[12:16] != b"CmnD":
        raise ValueError("This is not ICU's common data.")
    (count,) = struct.unpack_from("=I", body)
    entries = list(struct.iter_unpack("=II", body[4 : 4 + 8 * count]))
    ends = [*(content for _name, content in entries[1:]), len(body)]
    return header, {
        body[name : body.index(0, name)].decode(): body[content:end]
        for (name, content), end in zip(entries, ends, strict=True)
    }


def packed(header: bytes, items: dict[str, bytes]) -> bytes:
    table = bytearray(struct.pack("=I", len(items)))
    rest, start = bytearray(), 4 + 8 * len(items)
    names = []
    for name in items:
        names.append(start + len(rest))
        rest += name.encode() + b"\0"
    for name_at, item in zip(names, items.values(), strict=True):
        rest += bytes(-(start + len(rest)) % ALIGNMENT)
        table += struct.pack("=II", name_at, start + len(rest))
        rest += item
    return header + table + rest
