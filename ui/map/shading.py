"""Colouring the streets by a layer."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.layers.pollution import ESTIMATE_LABEL

# From bad to good. Brown against blue-green stays apart in each common kind of colour blindness.
COLOURS = ("#8c4a0b", "#dba856", "#bcc3c2", "#5fb8b4", "#0a7378")
CLOSED = -1


class Scale(NamedTuple):
    title: str
    note: str
    limits: tuple[float, ...]  # between the colours, from bad to good
    ends: tuple[str, str]
    shows_limits: bool


SCENERY = Scale(
    "Attractiveness", "for the chosen activity", (-0.6, 0.0, 0.3, 0.6), ("avoid", "lovely"), False
)
AIR = Scale("Pollution index", ESTIMATE_LABEL, (2.0, 1.5, 1.25, 1.1), ("more", "less"), True)


@dataclass(frozen=True, eq=False)
class Shading:
    scale: Scale
    colour: Ints  # of each street: an index into COLOURS, or CLOSED

    @classmethod
    def of(cls, scale: Scale, values: Floats, is_open: Flags) -> Self:
        return cls(scale, np.where(is_open, np.digitize(values, scale.limits), CLOSED))
