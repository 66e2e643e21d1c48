"""Printing results as Markdown."""

import os
import platform
from collections.abc import Iterable
from pathlib import Path


def print_machine() -> None:
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text().splitlines() if cpu_info.exists() else []
    cpu = next(
        (line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine()
    )
    print(f"{cpu}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")


def print_header(*titles: str) -> None:
    print_row(titles)
    print("|" + "---|" * len(titles))


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def processor_ticks() -> tuple[int, int]:
    """Since boot, on Linux: the ticks that a virtual machine's host withheld, and all ticks."""
    stat = Path("/proc/stat")
    ticks = [int(word) for word in stat.read_text().split()[1:9]] if stat.exists() else [0]
    return ticks[-1], sum(ticks)
