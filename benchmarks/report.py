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


def withheld_s() -> list[float]:
    """For each processor, how long a virtual machine's host has withheld it. Empty outside Linux."""
    stat = Path("/proc/stat")
    lines = stat.read_text().splitlines()[1:] if stat.exists() else []
    return [int(line.split()[8]) / os.sysconf("SC_CLK_TCK") for line in lines if line.startswith("cpu")]
