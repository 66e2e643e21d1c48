"""Which turn restrictions bind an activity."""

import re

from core.profiles.activities import Profile
from core.region.model import Tags


def restriction_kind(tags: Tags, profile: Profile) -> str | None:
    """Either "no" (bans its turn), "only" (bans all others) or None. A part-time rule always binds."""
    if not profile.on_wheels:
        keys = ["restriction:foot"]
    elif "bicycle" in re.split(r"\s*[;,]\s*", tags.get("except", "")):
        keys = ["restriction:bicycle"]
    else:
        keys = ["restriction:bicycle", "restriction:vehicle", "restriction"]
    value = next((tags[k] for key in keys for k in (key, f"{key}:conditional") if k in tags), "")
    kind = value.partition("_")[0]
    return kind if kind in ("no", "only") and "_on_red" not in value else None
