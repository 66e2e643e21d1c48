"""Who may use a street, and in which direction. Where tags are unclear, the street counts as closed."""

import re
from enum import Enum

from core.profiles.activities import Profile
from core.region.model import Tags
from core.region.osm_tags import is_set, speed_limit_kmh


class Default(Enum):
    OPEN = "open unless a tag closes it"
    SIGNED = "open only with bicycle=yes, foot=yes or the like"
    URBAN = "as SIGNED, or with a low speed limit, a sidewalk or a cycle lane"
    CLOSED = "closed whatever the tags say"


ROADS = (
    "primary",
    "secondary",
    "tertiary",
    "unclassified",
    "residential",
    "living_street",
    "service",
    "road",
)

# highway: (on wheels, on foot). A value that is not listed is closed: motorways, building sites,
# race tracks, platforms, corridors, lifts. A link counts as the road it belongs to.
HIGHWAYS = {
    **dict.fromkeys(ROADS, (Default.OPEN, Default.OPEN)),
    "trunk": (Default.URBAN, Default.URBAN),
    "track": (Default.OPEN, Default.OPEN),
    "path": (Default.OPEN, Default.OPEN),
    "cycleway": (Default.OPEN, Default.SIGNED),
    "footway": (Default.SIGNED, Default.OPEN),
    "pedestrian": (Default.SIGNED, Default.OPEN),
    "bridleway": (Default.SIGNED, Default.SIGNED),
    "busway": (Default.SIGNED, Default.SIGNED),
    "steps": (Default.CLOSED, Default.OPEN),
}

# Any other value closes: private, customers, permit, agricultural, dismount, use_sidepath and so on.
OPEN_VALUES = frozenset({"yes", "designated", "permissive", "official", "destination"})
CLOSING_KEYS = ("motorroad", "indoor", "conveying", "tidal", "impassable", "via_ferrata_scale")
URBAN_SPEED_KMH = 60
CYCLE_LANES = frozenset({"lane", "track", "opposite_lane", "opposite_track"})
SIDEWALKS = frozenset({"yes", "both", "left", "right"})
SIDES = ("", ":left", ":right", ":both")
ONE_WAYS = {  # value: (forward, backward). Any other, such as "reversible", closes both.
    **dict.fromkeys(["no", "false", "0", "alternating"], (True, True)),
    **dict.fromkeys(["yes", "true", "1"], (True, False)),
    **dict.fromkeys(["-1", "reverse"], (False, True)),
}
NIGHT = re.compile(r"(2[0-4]:\d\d|00:\d\d|sunset|dusk)\s*-\s*(0?[0-6]:\d\d|0?7:00|sunrise|dawn)")
FOR_LORRIES = re.compile(r"weight|length|height|axleload")


def open_directions(tags: Tags, profile: Profile) -> tuple[bool, bool]:
    """Whether the law lets this activity use the way forward, and backward."""
    if not _is_open_kind(tags, profile):
        return False, False
    forward, backward = _bicycle_directions(tags) if profile.on_wheels else _foot_directions(tags)
    return forward and has_access(tags, profile, "forward"), backward and has_access(
        tags, profile, "backward"
    )


def access_value(tags: Tags, profile: Profile, direction: str = "") -> str | None:
    """The value of the most specific access tag."""
    keys = (key for base in profile.access_keys for key in (f"{base}:{direction}", base))
    return next((tags[key] for key in keys if key in tags), None)


def has_access(tags: Tags, profile: Profile, direction: str = "") -> bool:
    for key in profile.access_keys:
        if _closes_by_day(tags.get(f"{key}:conditional", "")):
            return False
        if key in tags:
            break
    value = access_value(tags, profile, direction)
    return value is None or _opens(value)


def is_signed_for(tags: Tags, profile: Profile) -> bool:
    return tags.get(profile.access_keys[0]) in OPEN_VALUES


def has_own_space(tags: Tags, profile: Profile) -> bool:
    """Whether a road has a cycle lane or a sidewalk, as the activity needs."""
    key, values = ("cycleway", CYCLE_LANES) if profile.on_wheels else ("sidewalk", SIDEWALKS)
    return any(tags.get(key + side) in values for side in SIDES)


def _is_open_kind(tags: Tags, profile: Profile) -> bool:
    if tags.get("route") == "ferry" or any(is_set(tags, key) for key in CLOSING_KEYS):
        return False
    highway = tags.get("highway", "").removesuffix("_link")
    if highway == "path" and tags.get("foot") in ("designated", "official"):
        highway = "footway"
    if highway == "cycleway" and "segregated" in tags:
        highway = "path"  # the tag says how cyclists and walkers share it
    default = HIGHWAYS.get(highway, (Default.CLOSED, Default.CLOSED))[0 if profile.on_wheels else 1]
    if default is Default.URBAN:
        limit = speed_limit_kmh(tags)
        if has_own_space(tags, profile) or (limit is not None and limit <= URBAN_SPEED_KMH):
            return True
    return default is Default.OPEN or (default is not Default.CLOSED and is_signed_for(tags, profile))


def _opens(value: str) -> bool:
    parts = {part.strip() for part in value.split(";")}
    return bool(parts & (OPEN_VALUES | {"public"})) and not parts & {"no", "private"}


def _closes_by_day(conditional: str) -> bool:
    """A plan has no hour, so a way that is sometimes closed stays closed, unless that is at night only."""
    for value, condition in re.findall(r"([\w;]+)\s*@\s*(\([^)]*\)|[^;]*)", conditional):
        at_night = NIGHT.fullmatch(condition.strip("() "))
        if not (_opens(value) or at_night or FOR_LORRIES.search(condition)):
            return True
    return False


def _bicycle_directions(tags: Tags) -> tuple[bool, bool]:
    if is_set(tags, "oneway:bicycle:conditional"):
        return False, False
    if "oneway:bicycle" in tags:
        return ONE_WAYS.get(tags["oneway:bicycle"], (False, False))
    implied = "yes" if tags.get("junction") in ("roundabout", "circular") else "no"
    forward, backward = ONE_WAYS.get(tags.get("oneway", implied), (False, False))
    if forward != backward and _has_contraflow(tags, against="-1" if forward else "yes"):
        return True, True
    for value in re.findall(r"(-?\w+)\s*@", tags.get("oneway:conditional", "")):
        sometimes = ONE_WAYS.get(value, (False, False))
        forward, backward = forward and sometimes[0], backward and sometimes[1]
    return forward, backward


def _has_contraflow(tags: Tags, against: str) -> bool:
    for side in SIDES:
        lane = tags.get(f"cycleway{side}", "")
        if lane.startswith("opposite"):
            return True
        if lane not in ("no", "separate") and tags.get(f"cycleway{side}:oneway") in ("no", against):
            return True
    return False


def _foot_directions(tags: Tags) -> tuple[bool, bool]:
    """A plain `oneway` binds walkers only where there are no vehicles for it to mean."""
    walkers_only = tags.get("highway") in ("footway", "steps") and tags.get("bicycle", "no") == "no"
    value = tags.get("oneway:foot", tags.get("oneway", "no") if walkers_only else "no")
    return ONE_WAYS.get(value, (True, True))
