"""A four-wheeled skid-steer base of about a Jackal's size and mass: its body in MuJoCo, and its firmware."""
import math
from typing import Any

import mujoco
import numpy as np

from fields import RADIUS, Field
from judge import OBSTACLES
from messages import Header, Odometry, Twist, Vector3, planar_pose, stamp_of

STEP = 0.0025
LENGTH, WIDTH = 0.42, 0.33
WHEEL_RADIUS, WHEELBASE, TRACK = 0.098, 0.22, 0.29
LIDAR_AT = (0.12, 0.03, 0.13)

# The firmware. Wheels that skid turn the base less than they would if they rolled, so it takes the track for wider than it is.
EFFECTIVE_TRACK = 1.6 * TRACK
ANGULAR_ACCELERATION = 4.0
COMMAND_TIMEOUT = 0.25

# The deviations of the sensors' errors. The first three are drawn once a run.
WHEEL_SCALE_ERROR, GYRO_SCALE_ERROR, GYRO_BIAS = 0.01, 0.005, 0.001
SPEED_NOISE, GYRO_NOISE = 0.005, 0.005

WHEELS = {"front_left": (1, 1), "rear_left": (-1, 1), "front_right": (1, -1), "rear_right": (-1, -1)}


def world_of(field: Field) -> str:
    """The hull is the whole outline, and hides the wheels from the cylinders. A motor is a speed loop with a lag and a torque limit."""
    x, y, yaw = field.start
    cylinders = "".join(f'<geom class="cylinder" pos="{east} {north} 0.2"/>' for east, north in field.cylinders)
    wheels = "".join(
        f"""<body pos="{ahead * WHEELBASE / 2} {left * TRACK / 2} 0">
            <joint name="{name}" axis="0 1 0" armature="0.05" damping="0.02"/>
            <geom class="tyre"/>
        </body>"""
        for name, (ahead, left) in WHEELS.items())
    motors = "".join(
        f'<general joint="{name}" dyntype="filterexact" dynprm="0.08" gainprm="10" biastype="affine" biasprm="0 0 -10" forcerange="-4 4"/>'
        for name in WHEELS)
    return f"""<mujoco>
        <compiler angle="radian"/>
        <option timestep="{STEP}" cone="elliptic"/>
        <default>
            <default class="cylinder"><geom type="cylinder" size="{RADIUS} 0.2" group="{OBSTACLES}" contype="0" conaffinity="2"/></default>
            <default class="tyre">
                <!-- It gives by a few millimetres. A rigid one hops when it skids. -->
                <geom type="ellipsoid" size="{WHEEL_RADIUS} 0.02 {WHEEL_RADIUS}" mass="0.48" contype="1" conaffinity="0"
                    priority="1" friction="0.8" solimp="0 0.9 0.005"/>
            </default>
        </default>
        <worldbody>
            <geom type="plane" size="0 0 1" contype="0" conaffinity="1"/>
            {cylinders}
            <body name="base" pos="{x} {y} {WHEEL_RADIUS}" euler="0 0 {yaw}">
                <freejoint/>
                <inertial pos="0.012 0.002 0.03" mass="15.1" diaginertia="0.2 0.3 0.36"/>
                <geom name="hull" type="box" pos="0 0 0.035" size="{LENGTH / 2} {WIDTH / 2} 0.07" contype="2" conaffinity="0"/>
                <site name="lidar" pos="{' '.join(map(str, LIDAR_AT))}"/>
                {wheels}
            </body>
        </worldbody>
        <actuator>{motors}</actuator>
    </mujoco>"""


def towards(value: float, wanted: float, most: float) -> float:
    return min(max(wanted, value - most), value + most)


class SkidSteer:
    def __init__(self, field: Field, draw: Any) -> None:
        self.model = mujoco.MjModel.from_xml_string(world_of(field))
        self.data = mujoco.MjData(self.model)
        mujoco.mj_forward(self.model, self.data)
        self.draw = draw
        self.acceleration = field.acceleration
        self.command = (0.0, 0.0)
        self.commanded_at = -math.inf
        self.ramped_speed = 0.0
        self.ramped_turn = 0.0
        self.wheel_scale = draw.normal(1, WHEEL_SCALE_ERROR)
        self.gyro_scale = draw.normal(1, GYRO_SCALE_ERROR)
        self.gyro_bias = draw.normal(0, GYRO_BIAS)
        self.reckoned_pose = np.zeros(3)
        self.reckoned_twist = (0.0, 0.0)

    def true_pose(self) -> tuple[float, float, float]:
        x, y, _, qw, qx, qy, qz = self.data.qpos[:7].tolist()
        return x, y, math.atan2(2 * (qw * qz + qx * qy), 1 - 2 * (qy * qy + qz * qz))

    def true_twist(self) -> tuple[float, float]:
        yaw = self.true_pose()[2]
        return float(self.data.qvel[0] * math.cos(yaw) + self.data.qvel[1] * math.sin(yaw)), float(self.data.qvel[5])

    def obey(self, speed: float, turn: float) -> None:
        self.command = (speed, turn)
        self.commanded_at = self.data.time

    def run_firmware(self, period: float) -> None:
        """Ramps the wheels' speeds towards the command, and reckons the pose from the wheels and the gyro."""
        if self.data.time - self.commanded_at > COMMAND_TIMEOUT:
            self.command = (0.0, 0.0)
        self.ramped_speed = towards(self.ramped_speed, self.command[0], self.acceleration * period)
        self.ramped_turn = towards(self.ramped_turn, self.command[1], ANGULAR_ACCELERATION * period)
        self.data.ctrl = [(self.ramped_speed - left * self.ramped_turn * EFFECTIVE_TRACK / 2) / WHEEL_RADIUS for _, left in WHEELS.values()]

        speed = self.wheel_scale * WHEEL_RADIUS * sum(self.data.qvel[6:].tolist()) / len(WHEELS) + self.draw.normal(0, SPEED_NOISE)
        turn = self.gyro_scale * self.data.qvel[5] + self.draw.normal(self.gyro_bias, GYRO_NOISE)
        heading = self.reckoned_pose[2] + turn * period / 2
        self.reckoned_pose += [speed * math.cos(heading) * period, speed * math.sin(heading) * period, turn * period]
        self.reckoned_twist = (speed, turn)

    def odometry(self, stamp: float) -> Any:
        speed, turn = self.reckoned_twist
        pose = planar_pose(*self.reckoned_pose)
        message = Odometry(Header(stamp_of(stamp), b"odom"), b"base_link", pose, twist=Twist(Vector3(speed, 0, 0), Vector3(0, 0, turn)))

        # As a diff_drive_controller is usually set up: huge on the axes that it does not measure.
        message.pose_covariance[::7] = message.twist_covariance[::7] = [1e-3, 1e-3, 1e6, 1e6, 1e6, 0.03]
        return message
