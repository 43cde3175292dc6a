"""A quadrotor in MuJoCo, among a scene's walls and spheres, and its estimate of its own state."""
from dataclasses import dataclass
from typing import Any

import mujoco
import numpy as np

from judge import OBSTACLES
from messages import Header, Odometry, Pose, Quaternion, Twist, Vector3, stamp_of
from quadrotor_scenes import ARENA, Scene

STEP = 0.0025

# The nominal airframe, which the node and the controller believe. The true one is off by up to these shares, drawn once a run.
MASS, INERTIA = 0.6, (0.0012, 0.0012, 0.002)
MASS_ERROR, INERTIA_ERROR, ROTOR_ERROR = 0.05, 0.1, 0.02

# Each rotor's x and y, and the metres of drag torque for its thrust.
ROTORS = [(0.045, 0.045, 0.012), (-0.045, 0.045, -0.012), (-0.045, -0.045, 0.012), (0.045, -0.045, -0.012)]
ROTOR_THRUST, ROTOR_LAG = 3.0, 0.03

# Newtons for each m/s, beside MuJoCo's own quadratic drag on the hull.
LINEAR_DRAG = 0.15

# The node's arena and radii are for the quadrotor's centre. So each solid is smaller by the hull's radius, and the hull touches
# one exactly when the centre goes where the node must not take it.
HULL_RADIUS, KEEP_OUT_RADIUS, SENSING_RADIUS = 0.1, 0.3, 0.5

POSITION_NOISE, VELOCITY_NOISE, ATTITUDE_NOISE, RATE_NOISE = 0.002, 0.01, 0.003, 0.01


def words(values: Any) -> str:
    return " ".join(map(str, values))


def world_of(scene: Scene, draw: Any) -> str:
    def off(share: float, count: int | None = None) -> Any:
        return draw.uniform(1 - share, 1 + share, count)

    spheres = "".join(
        f'<geom class="solid" pos="{x} {y} {z}" size="{radius - HULL_RADIUS}"/>'
        for x, y, z, radius in [*scene.obstacles, *((*target, KEEP_OUT_RADIUS) for target in scene.targets)])
    walls = "".join(
        f'<geom class="solid" type="box" size="{words(5 - 4.5 * axis)}" pos="{words(axis * (limit + outward * (HULL_RADIUS + 0.5)))}"/>'
        for axis, limits in zip(np.eye(3), ARENA) for limit, outward in zip(limits, (-1, 1)))
    sites = "".join(f'<site name="rotor{i}" pos="{x} {y} 0"/>' for i, (x, y, _) in enumerate(ROTORS))
    rotors = "".join(
        f'<general site="rotor{i}" gear="0 0 1 0 0 {drag}" gainprm="{off(ROTOR_ERROR)}" ctrlrange="0 {ROTOR_THRUST}"'
        f' dyntype="filterexact" dynprm="{ROTOR_LAG}"/>'
        for i, (_, _, drag) in enumerate(ROTORS))
    return f"""<mujoco>
        <compiler balanceinertia="true"/>
        <option timestep="{STEP}" integrator="implicitfast" density="1.2"/>
        <default><default class="solid"><geom group="{OBSTACLES}"/></default></default>
        <worldbody>
            {spheres}{walls}
            <body pos="{words(scene.start)}">
                <freejoint/>
                <inertial pos="0 0 0" mass="{MASS * off(MASS_ERROR)}" diaginertia="{words(INERTIA * off(INERTIA_ERROR, 3))}"/>
                <geom name="hull" size="{HULL_RADIUS}"/>
                {sites}
            </body>
        </worldbody>
        <actuator>{rotors}</actuator>
    </mujoco>"""


def matrix_of(quaternion: Any) -> Any:
    matrix = np.empty(9)
    mujoco.mju_quat2Mat(matrix, quaternion)
    return matrix.reshape(3, 3)


@dataclass(frozen=True)
class Estimate:
    """The velocity is along the world's axes, and the rates are about the body's. The quaternion is w, x, y, z."""
    position: Any
    velocity: Any
    quaternion: Any
    rates: Any

    def odometry(self, stamp: float) -> Any:
        w, x, y, z = self.quaternion
        twist = Twist(Vector3(*self.velocity @ matrix_of(self.quaternion)), Vector3(*self.rates))
        return Odometry(Header(stamp_of(stamp), b"odom"), b"base_link", Pose(Vector3(*self.position), Quaternion(x, y, z, w)), twist=twist)


class Quadcopter:
    def __init__(self, scene: Scene, draw: Any) -> None:
        self.model = mujoco.MjModel.from_xml_string(world_of(scene, draw))
        self.model.dof_damping[:3] = LINEAR_DRAG
        self.data = mujoco.MjData(self.model)
        self.draw = draw

    def estimate(self) -> Estimate:
        position, velocity, attitude, rates = self.draw.normal(size=(4, 3))
        quaternion = self.data.qpos[3:].copy()
        mujoco.mju_quatIntegrate(quaternion, attitude, ATTITUDE_NOISE)
        return Estimate(
            self.data.qpos[:3] + POSITION_NOISE * position,
            self.data.qvel[:3] + VELOCITY_NOISE * velocity,
            quaternion,
            self.data.qvel[3:] + RATE_NOISE * rates)
