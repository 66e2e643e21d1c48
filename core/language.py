"""The language of all text for users. A language is one gettext catalogue in `resources/languages`.

`_`, `ngettext` and `pgettext` give text at once. `phrase`, `nphrase` and `pphrase` give a `Phrase`, which is
put into words each time that it is shown: for tables that are built on import, and for text that is stored.
Placeholders are named, as in `_("Turn left onto {street}", street=name)`.
"""

import functools
import gettext
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from importlib.resources import files

from core.errors import InputError

ENGLISH = "en"
FOLDER = files("resources") / "languages"
PLACEHOLDER = re.compile(r"\{(\w+)(?::(\.\d[fg%]|g|0\dd))?\}")

_chosen: ContextVar[str | None] = ContextVar("language", default=None)
_default = ENGLISH


@dataclass(frozen=True)
class Phrase:
    """English text and the values of its placeholders. `str` gives it in the current language."""

    text: str
    values: "tuple[tuple[str, str | int | float | Phrase], ...]" = ()
    plural: str = ""  # the value named "count" chooses
    context: str = ""

    def __str__(self) -> str:
        catalogue, values = _catalogue(current_language()), dict(self.values)
        if self.plural:
            count = values.get("count")
            template = catalogue.ngettext(self.text, self.plural, count if isinstance(count, int) else 2)
        elif self.context:
            template = catalogue.pgettext(self.context, self.text)
        else:
            template = self.text and catalogue.gettext(self.text)
        # Not `str.format`, which would let a template from a plan file reach into its values.
        return PLACEHOLDER.sub(lambda found: _shown(values.get(found[1], found[0]), found[2]), template)

    def __bool__(self) -> bool:
        return bool(self.text)


Value = str | int | float | Phrase


def phrase(text: str, /, **values: Value) -> Phrase:
    return Phrase(text, tuple(values.items()))


def nphrase(singular: str, plural: str, count: int, /, **values: Value) -> Phrase:
    """The texts may hold `{count}`."""
    return Phrase(singular, (("count", int(count)), *values.items()), plural)


def pphrase(context: str, text: str, /, **values: Value) -> Phrase:
    """`context` tells apart equal English texts that another language words differently."""
    return Phrase(text, tuple(values.items()), context=context)


def _(text: str, /, **values: Value) -> str:
    return str(phrase(text, **values))


def ngettext(singular: str, plural: str, count: int, /, **values: Value) -> str:
    return str(nphrase(singular, plural, count, **values))


def pgettext(context: str, text: str, /, **values: Value) -> str:
    return str(pphrase(context, text, **values))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def languages() -> list[str]:
    """The codes of English and of each catalogue."""
    return [ENGLISH, *sorted(file.name[:-3] for file in FOLDER.iterdir() if file.name.endswith(".po"))]


def check_language(code: str) -> None:
    if code not in languages():
        raise InputError(
            _(
                "The language '{code}' is unknown. Choose from {codes}.",
                code=code,
                codes=", ".join(languages()),
            )
        )


def current_language() -> str:
    return _chosen.get() or _default


def set_language(code: str) -> None:
    """For all threads of this process."""
    global _default
    check_language(code)
    _default = code


@contextmanager
def in_language(code: str | None) -> Iterator[None]:
    """For this thread, and for a while. None changes nothing."""
    token = _chosen.set(code or _chosen.get())
    try:
        yield
    finally:
        _chosen.reset(token)


def looked_up(label: Phrase, code: str) -> str:
    """A `pphrase` without values in any language, at a small part of the cost of reading its catalogue."""
    if code in (ENGLISH, current_language()):
        with in_language(code):
            return str(label)
    entries = re.split(rb"\n\r?\n", (FOLDER / f"{code}.po").read_bytes())
    wanted = [each for each in entries if b"Content-Type:" in each or label.context.encode() in each]
    return _parsed(b"\n\n".join(wanted)).pgettext(label.context, label.text)


def _shown(value: Value, spec: str | None) -> str:
    if isinstance(value, str | Phrase):
        return str(value)
    if isinstance(value, int) and not spec:
        return str(value)
    text = format(round(value), spec) if spec and spec.endswith("d") else format(value, spec or "g")
    return text.replace(".", pgettext("decimal sign", "."))


@functools.cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == ENGLISH:
        return gettext.NullTranslations()
    return _parsed((FOLDER / f"{code}.po").read_bytes())


def _parsed(source: bytes) -> gettext.NullTranslations:
    from babel.messages import mofile, pofile  # slow to import

    mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(io.BytesIO(source)))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
