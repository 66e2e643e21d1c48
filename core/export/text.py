"""Users' text, made fit for a file format without changing what it says."""

import re

UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def writable(text: str) -> str:
    """Without the control characters and broken halves that XML and UTF-8 cannot hold."""
    return UNWRITABLE.sub("\ufffd", text)


def one_line(text: str) -> str:
    return " ".join(writable(text).split())


def cut_to_bytes(text: str, size: int) -> str:
    return one_line(text).encode()[:size].decode(errors="ignore").strip()


def inert_html(text: str) -> str:
    """Harmless in HTML, in a script's string and in a template alike: all punctuation becomes entities."""
    return re.sub(r"[^\w .,:\u00a0-\u2027]", lambda found: f"&#{ord(found[0])};", writable(text))
