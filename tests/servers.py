"""Stand-ins for the outside services, on the loopback address."""

import io
import json
import re
import threading
import types
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
from PIL import Image

from core.layers.public_air.sources import SOURCES
from core.online.service import Services


class Server(ThreadingHTTPServer):
    """Plays `script` first: a status, "stall", "cut", "empty", or a JSON value. Then it answers properly."""

    daemon_threads = False

    def __init__(self, handler=None):
        super().__init__(("127.0.0.1", 0), handler or _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.script, self.requests, self.places, self.sketch = [], [], [], None
        self.height_at = lambda lon, lat: 100 + 0 * lon
        self.retry_after, self.tls = "3600", None
        self.closing = threading.Event()
        self._thread = threading.Thread(target=self.serve_forever, args=(0.01,))

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self._thread.join()
        self.server_close()

    def get_request(self):
        connection, address = super().get_request()
        return self.tls.wrap_socket(connection, server_side=True) if self.tls else connection, address

    def handle_error(self, *_):
        """A client that hangs up is part of several tests."""

    def services(self, silence_s=5):
        tiles = f"{self.url}/{{z}}/{{x}}/{{y}}.png"
        addresses = {
            "overpass_url": self.url,
            "nominatim_url": self.url,
            "terrarium_url": tiles,
            "tile_url": tiles,
            "air_url": self.url,
            "weather_url": self.url,
            "grid_urls": {source.key: self.url for source in SOURCES},
        }
        return Services(**addresses, pauses_s=(0.01, 0.01), longest_pause_s=0.05, silence_s=silence_s)


def skip_pause(monkeypatch):
    """osmnx waits a second before it asks for a place."""
    monkeypatch.setattr("osmnx._nominatim.time", types.SimpleNamespace(sleep=lambda _seconds: None))


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        fields = parse_qs(url.query + self.rfile.read(int(self.headers.get("Content-Length", 0))).decode())
        server.requests.append((url.path, fields, self.headers["User-Agent"]))
        act = server.script.pop(0) if server.script else None
        if act == "stall":
            server.closing.wait(30)
            return
        if url.path.endswith(".png"):
            body = terrarium_tile(*map(int, re.findall(r"\d+", url.path)), server.height_at)
        else:
            answer = server.places if url.path == "/search" else overpass(server.sketch, fields["data"][0])
            body = json.dumps(act if isinstance(act, dict | list) else answer).encode()
        if isinstance(act, int):
            body = b"<html>No</html>"
        body = b"" if act == "empty" else body[: len(body) // 2] if act == "half" else body
        self.send_response(act if isinstance(act, int) else 200)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "max-age=600")
        self.send_header("Retry-After", server.retry_after)
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if act == "cut" else body)

    do_POST = do_GET  # noqa: N815


def overpass(sketch, query):
    """Answers the tag filters and the recursion of a query, so that what it does not ask for is missing."""
    nodes = [
        {
            "type": "node",
            "id": n,
            **dict(zip(("lat", "lon"), sketch.position(*p), strict=True)),
            "tags": sketch.node_tags[p],
        }
        for p, n in sketch.nodes.items()
    ]
    ways = [
        {"type": "way", "id": n, "nodes": refs, "tags": tags} for n, (refs, tags) in enumerate(sketch.ways, 1)
    ]
    relations = [
        {
            "type": "relation",
            "id": n,
            "tags": tags,
            "members": [dict(zip(("type", "ref", "role"), m, strict=True)) for m in members],
        }
        for n, (members, tags) in enumerate(sketch.relations, 1)
    ]
    everything = {(item["type"], item["id"]): item for item in nodes + ways + relations}
    for item in everything.values():
        item["tags"] = {key.replace("__", ":"): value for key, value in item["tags"].items()}
    elements = []
    for block in query.split("out qt;"):
        found = {
            key: item
            for kind, filters in re.findall(r"\b(node|way|rel)((?:\[[^\]]*\])+)", block)
            for key, item in everything.items()
            if key[0].startswith(kind) and _passes(item["tags"], filters)
        }
        for _ in range(2 * (">;" in block)):
            for item in list(found.values()):
                below = [("node", n) for n in item.get("nodes", ())] + [
                    (m["type"], m["ref"]) for m in item.get("members", ())
                ]
                found |= {key: everything[key] for key in below}
        elements += found.values()
    return {"osm3s": {"timestamp_osm_base": "2026-03-04T05:06:07Z"}, "elements": elements}


def _passes(tags, filters):
    return all(
        key in tags and (not sign or (tags[key] == value if sign == "=" else re.search(value, tags[key])))
        for key, sign, value in re.findall(r'\["?([\w:]+)"?([=~]?)"?([^\]"]*)"?\]', filters)
    )


def terrarium_tile(zoom, x, y, height_at):
    across, down = np.meshgrid(*((start + (np.arange(256) + 0.5) / 256) / 2**zoom for start in (x, y)))
    raised = height_at(360 * across - 180, np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * down))))) + 32768
    stream = io.BytesIO()
    Image.fromarray(np.dstack([raised // 256, raised % 256, raised % 1 * 256]).astype(np.uint8)).save(
        stream, "PNG"
    )
    return stream.getvalue()
