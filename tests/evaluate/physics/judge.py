"""Asks MuJoCo whether the robot touches an obstacle, and how near it has come to one."""
from typing import Any

import mujoco
import numpy as np

# The group of the geoms that the robot must not touch.
OBSTACLES = 1

# Metres beyond which clearance is not measured.
NEAR = 0.2


class Judge:
    def __init__(self, model: Any, data: Any) -> None:
        self.model = model
        self.data = data
        self.hull = model.geom("hull").id
        self.is_obstacle = model.geom_group == OBSTACLES
        self.obstacles = np.flatnonzero(self.is_obstacle)
        self.touched = False
        self.least_clearance = NEAR

    def step(self) -> None:
        """Advances the physics by one step, and looks at every contact of that step."""
        mujoco.mj_step(self.model, self.data)
        if self.data.ncon and self.is_obstacle[self.data.contact.geom].any():
            self.touched = True
            self.least_clearance = 0

    def clearance(self) -> float:
        centres = self.data.geom_xpos
        gaps = np.linalg.norm(centres[self.obstacles] - centres[self.hull], axis=1) - self.model.geom_rbound[self.obstacles]
        near = self.obstacles[gaps < NEAR + self.model.geom_rbound[self.hull]]
        distances = [mujoco.mj_geomDistance(self.model, self.data, self.hull, geom, NEAR, None) for geom in near]
        clearance = float(min(distances, default=NEAR))
        self.least_clearance = max(min(self.least_clearance, clearance), 0)
        return clearance
