"""A geometric tracking controller, after Lee, Leok and McClamroch (2010), that follows ~/trajectory. It knows the nominal airframe."""
import math
from typing import Any

import numpy as np

from messages import items_of, seconds_of
from quadcopter import INERTIA, MASS, ROTORS, Estimate, matrix_of

GRAVITY = np.array([0, 0, 9.81])

# Gains on the error, its rate and its integral, as accelerations along x, y and z, and about them.
POSITION_GAINS = np.array([(12, 12, 25), (5.5, 5.5, 9), (8, 8, 25)])
ATTITUDE_GAINS = np.array([(220, 220, 30), (22, 22, 9), (300, 300, 20)])

MIXER = np.linalg.inv(np.array([(1, y, -x, drag) for x, y, drag in ROTORS]).T)

# The columns of a reference.
POSITION, VELOCITY, ACCELERATION, TURNING, HEADING = (slice(first, first + 3) for first in range(0, 15, 3))


class Reference:
    """A trajectory, read between its points by straight lines. After its last point it holds that place."""

    def __init__(self, times: list[float], rows: Any) -> None:
        self.times = times
        self.rows = np.array(rows, float)

    @staticmethod
    def hover(position: Any) -> "Reference":
        return Reference([-math.inf], [[*position, *[0] * 9, 1, 0, 0]])

    @staticmethod
    def of(trajectory: Any) -> "Reference":
        def row(point: Any) -> list[float]:
            pose, velocity, acceleration = (items.buffer[0] for items in (point.transforms, point.velocities, point.accelerations))
            turn = pose.orientation
            vectors = (pose.position, velocity.linear, acceleration.linear, velocity.angular)
            heading = matrix_of([turn.w, turn.x, turn.y, turn.z])[:, 0]
            return [*(value for vector in vectors for value in (vector.x, vector.y, vector.z)), *heading]

        points = items_of(trajectory.points)
        start = seconds_of(trajectory.header.stamp)
        return Reference([start + seconds_of(point.time_from_start) for point in points], [row(point) for point in points])

    def at(self, time: float) -> Any:
        if time >= self.times[-1]:
            return np.concatenate([self.rows[-1, POSITION], np.zeros(9), self.rows[-1, HEADING]])
        after = int(np.searchsorted(self.times, time, "right"))
        share = (time - self.times[after - 1]) / (self.times[after] - self.times[after - 1])
        return (1 - share) * self.rows[after - 1] + share * self.rows[after]


def cross(a: Any, b: Any) -> Any:
    """NumPy's own takes twenty times as long."""
    return np.array([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])


class Tracker:
    def __init__(self, start: Any, period: float) -> None:
        self.references = [Reference.hover(start)]
        self.period = period
        self.position_integral = np.zeros(3)
        self.attitude_integral = np.zeros(3)

    def follow(self, trajectory: Any) -> None:
        """The new trajectory takes over at its stamp."""
        new = Reference.of(trajectory)
        self.references = [*(old for old in self.references if old.times[0] < new.times[0]), new]

    def wanted(self, time: float) -> Any:
        while len(self.references) > 1 and self.references[1].times[0] <= time:
            del self.references[0]
        return self.references[0].at(time)

    def thrusts(self, time: float, state: Estimate) -> Any:
        wanted = self.wanted(time)
        error = wanted[POSITION] - state.position
        self.position_integral += error * self.period
        feedback = (POSITION_GAINS * [error, wanted[VELOCITY] - state.velocity, self.position_integral]).sum(axis=0)
        force = MASS * (GRAVITY + wanted[ACCELERATION] + feedback)

        up = force / np.linalg.norm(force)
        left = cross(up, wanted[HEADING])
        left /= np.linalg.norm(left)
        attitude = matrix_of(state.quaternion)
        turn = attitude.T @ np.array([cross(left, up), left, up]).T
        tilt = np.array([turn[2, 1] - turn[1, 2], turn[0, 2] - turn[2, 0], turn[1, 0] - turn[0, 1]]) / 2
        self.attitude_integral += tilt * self.period
        spin = (ATTITUDE_GAINS * [tilt, wanted[TURNING] @ attitude - state.rates, self.attitude_integral]).sum(axis=0)
        torque = INERTIA * spin + cross(state.rates, INERTIA * state.rates)
        return MIXER @ [force @ attitude[:, 2], *torque]
