"""Lengths, durations and coordinates as people type and read them."""

import math
import re
from collections.abc import Mapping

from core.errors import InputError

METRES = {"km": 1000.0, "m": 1.0, "mi": 1609.344, "mile": 1609.344, "miles": 1609.344}
SECONDS = {"min": 60.0, "mins": 60.0, "minutes": 60.0, "h": 3600.0, "hour": 3600.0, "hours": 3600.0}
SINGLE_VALUE_MARGIN = 0.05
NUMBER = r"(\d{1,9}(?:[.,]\d{1,9})?|[.,]\d{1,9})"
INTERVAL = re.compile(rf"{NUMBER} ?([a-z]+)??(?: ?(?:[-–—−]|to|\.\.) ?{NUMBER} ?([a-z]+)?)?")
DEGREES = r"([-+]?\d{1,9}(?:\.\d+)?)°? ?"
POINT = re.compile(rf"\(? ?{DEGREES}([ns]?) ?[,; ] ?{DEGREES}([ew]?) ?\)?")


def parse_length(text: str) -> tuple[float, float]:
    """An interval in metres, from "9-10km", "4,5-5km", "3-4mi", or "5km" for 5 km within 5%."""
    return _interval(text, METRES, "9-10km, 800-1200m or 3mi")


def parse_duration(text: str) -> tuple[float, float]:
    """An interval in seconds, from "30-40min" or "1h"."""
    return _interval(text, SECONDS, "30-40min or 1.5h")


def parse_distance(text: str) -> float:
    low, high = _amounts(text, METRES, "2km or 800m")
    if high is not None:
        raise InputError(f"'{text}' is an interval. Give one distance, such as 2km.")
    return low


def parse_point(text: str) -> tuple[float, float]:
    """Latitude and longitude, from "53.55,13.25", "53,55; 13,25" or "30.03 S, 51.2 W"."""
    cleaned = " ".join(text.lower().replace("−", "-").split())
    if "." not in cleaned and cleaned.count(",") > 1:
        cleaned = re.sub(r"(\d+),(\d+)", r"\1.\2", cleaned)
    found = POINT.fullmatch(cleaned)
    if not found:
        raise InputError(f"'{text}' is not a position. Give latitude and longitude, such as 53.5521,13.2544.")
    lat, north_south, lon, east_west = found.groups()
    return -abs(float(lat)) if north_south == "s" else float(lat), -abs(
        float(lon)
    ) if east_west == "w" else float(lon)


def format_length(metres: float) -> str:
    if round(metres) < 1000:
        return f"{metres:.0f} m"
    return f"{metres / 1000:,.{2 if metres < 10_000 else 1}f}".rstrip("0").rstrip(".") + " km"


def format_interval(least_m: float, most_m: float) -> str:
    if most_m < 1000:
        return f"{least_m:.5g}–{most_m:.5g} m"
    return f"{least_m / 1000:.5g}–{most_m / 1000:.5g} km"


def format_duration(seconds: float) -> str:
    hours, minutes = divmod(max(1, round(seconds / 60)), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min"


def rounded_outward(least_m: float, most_m: float) -> tuple[float, float]:
    step = 100.0 if least_m >= 1000 else 10.0
    return math.floor(least_m / step) * step, math.ceil(most_m / step) * step


def _interval(text: str, units: Mapping[str, float], examples: str) -> tuple[float, float]:
    low, high = _amounts(text, units, examples)
    if high is None:
        return low * (1 - SINGLE_VALUE_MARGIN), low * (1 + SINGLE_VALUE_MARGIN)
    if low > high:
        raise InputError(f"The interval '{text}' is reversed. Give the smaller value first.")
    return low, high


def _amounts(text: str, units: Mapping[str, float], examples: str) -> tuple[float, float | None]:
    found = INTERVAL.fullmatch(" ".join(text.lower().split()))
    if not found:
        raise InputError(f"Cannot read '{text}'. Write it like {examples}.")
    low, low_unit, high, high_unit = found.groups()
    last_unit = high_unit if high else low_unit
    if last_unit not in units or (low_unit or last_unit) not in units:
        raise InputError(f"'{text}' needs a unit that is known here. Write it like {examples}.")
    return _amount(low, units[low_unit or last_unit]), _amount(high, units[last_unit]) if high else None


def _amount(number: str, unit: float) -> float:
    if unit == 1 and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", number):
        return float(re.sub(r"[.,]", "", number))  # "1,200m": nobody plans to the millimetre
    return float(number.replace(",", ".")) * unit
