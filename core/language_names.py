"""What each language calls itself, so that its speakers find it in a list."""

from core.language import ENGLISH, looked_up, pphrase

# Translators: not "English", but the name of your language.
NAME = pphrase("name of this language", "English")
# Translators: say in a few words who or what made this translation.
ORIGIN = pphrase("who translated this language", "original text")


def language_name(code: str) -> str:
    return looked_up(NAME, code)


def language_title(code: str) -> str:
    """The name, with who or what made the translation."""
    return language_name(code) if code == ENGLISH else f"{language_name(code)} ({looked_up(ORIGIN, code)})"
