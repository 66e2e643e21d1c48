"""GPX 1.1 with one track of one segment and no extensions: the form that every device accepts."""

import gpxpy.gpx

from core.planning import wording
from core.planning.loop import Loop, Plan


def gpx_bytes(plan: Plan, loop: Loop) -> bytes:
    segment = gpxpy.gpx.GPXTrackSegment([gpxpy.gpx.GPXTrackPoint(lat, lon) for lat, lon in loop.points])
    track = gpxpy.gpx.GPXTrack(wording.title(plan, loop), ". ".join(wording.description(plan, loop)) + ".")
    track.source = plan.map_credit
    track.segments.append(segment)
    document = gpxpy.gpx.GPX()
    document.creator = "Loopwright"
    document.name = track.name
    document.description = wording.CHECK_ON_THE_GROUND
    document.copyright_author = "OpenStreetMap contributors"
    document.copyright_license = "https://opendatacommons.org/licenses/odbl/1-0/"
    document.tracks.append(track)
    return document.to_xml(version="1.1").encode()
