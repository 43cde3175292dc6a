"""A lidar like Hokuyo's UST-10LX, whose beams are MuJoCo's rays. It pitches and rolls with the base."""
import math
from ctypes import c_float
from typing import Any

import mujoco
import numpy as np

from messages import Header, LaserScan, sequence, stamp_of

BEAMS, FIELD_OF_VIEW, PERIOD = 1080, math.radians(270), 0.025
RANGE_MIN, RANGE_MAX = 0.06, 10.0
NOISE = 0.01

# The share of the beams that are lost. Half are flagged as errors, and half cannot be told from empty space.
DROPOUTS = 0.02


class Lidar:
    def __init__(self, model: Any, data: Any, draw: Any) -> None:
        self.model = model
        self.data = data
        self.draw = draw
        self.site = data.site("lidar")
        self.base = model.body("base").id
        angles = np.linspace(-FIELD_OF_VIEW / 2, FIELD_OF_VIEW / 2, BEAMS)
        self.directions = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(BEAMS)])

    def ranges(self) -> Any:
        """As REP 117 has them."""
        rays = (self.directions @ self.site.xmat.reshape(3, 3).T).ravel()
        geoms = np.empty(BEAMS, np.int32)
        distances = np.empty(BEAMS)
        mujoco.mj_multiRay(self.model, self.data, self.site.xpos, rays, None, True, self.base, geoms, distances, None, BEAMS, RANGE_MAX)
        ranges = distances + self.draw.normal(0, NOISE, BEAMS)
        ranges[ranges < RANGE_MIN] = -math.inf
        luck = self.draw.random(BEAMS)
        ranges[(geoms < 0) | (ranges > RANGE_MAX) | (luck < DROPOUTS)] = math.inf
        ranges[luck < DROPOUTS / 2] = math.nan
        return ranges

    def scan(self, stamp: float) -> Any:
        ranges = sequence(c_float)(BEAMS, BEAMS, (c_float * BEAMS).from_buffer_copy(self.ranges().astype(np.float32)))
        return LaserScan(
            Header(stamp_of(stamp), b"laser"),
            -FIELD_OF_VIEW / 2, FIELD_OF_VIEW / 2, FIELD_OF_VIEW / (BEAMS - 1), 0, PERIOD, RANGE_MIN, RANGE_MAX, ranges)
