"""Lettering that grows with the screen, for an audience that stands back."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QPalette

from ui.map.style import CHOSEN_LOOP, Colour
from ui.theme import is_dark, style_sheet

LINES_ON_SCREEN = 42
LETTERS_ACROSS = 76
LEAST_PX = 11
LANE_COLOURS = {False: ("#b35a00", "#4a1fb8"), True: ("#ffb35c", "#b9a4ff")}  # by whether the theme is dark
LOOP_COLOURS = {"left": Colour("#b35a00", "#c26400"), "right": CHOSEN_LOOP}  # dark enough for white numbers


def font_px(screen: QSize) -> int:
    return max(min(screen.height() // LINES_ON_SCREEN, screen.width() // LETTERS_ACROSS), LEAST_PX)


def lane_colours(palette: QPalette) -> tuple[str, str]:
    return LANE_COLOURS[is_dark(palette)]


def workshop_style(palette: QPalette, size: int) -> str:
    left, right = lane_colours(palette)
    return f"""{style_sheet(palette)}
        QLabel, QPushButton {{ font-size: {size}px; }}
        #small, ProgressChart {{ font-size: {round(0.9 * size)}px; }}
        #aside {{ font-size: {round(0.8 * size)}px; }}
        #left, #right {{ font-size: {round(1.2 * size)}px; font-weight: bold; }}
        #left {{ color: {left}; }} #right {{ color: {right}; }}"""
