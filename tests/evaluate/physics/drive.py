"""One drive of the skid-steer base through a field, by a driver who is blind to obstacles, or to a goal."""
import math
from collections import deque
from itertools import count
from pathlib import Path

import numpy as np

import bench
from fields import RADIUS, Field
from judge import Judge
from lidar import PERIOD
from messages import Header, Odometry, PoseStamped, TFMessage, Twist, Vector3, planar_pose, stamp_of, transform
from sensing import Localiser, Scanner
from skid_steer import LENGTH, STEP, WIDTH, SkidSteer
from traces import Outcome, Trace

PARAMETERS = Path(__file__).with_name("skid_steer.yaml")

# The steps of the physics between two runs of each part.
FIRMWARE, EXCHANGE, SENSOR, DRIVER, OUTLINE = (round(period / STEP) for period in (0.01, bench.TICK, PERIOD, 0.05, 0.5))

# The driver sets off at the node's first plan, or after this many seconds without one.
PATIENCE = 20.0


class Driver:
    """Watches the base itself, not its odometry, and aims it at the next point of the route."""

    def __init__(self, field: Field) -> None:
        self.route = list(field.route)
        self.speed = field.speed
        self.within = field.within

    def command(self, x: float, y: float, yaw: float) -> tuple[float, float]:
        while self.route and math.dist(self.route[0], (x, y)) < self.within:
            del self.route[0]
        if not self.route:
            return 0.0, 0.0
        error = math.remainder(math.atan2(self.route[0][1] - y, self.route[0][0] - x) - yaw, math.tau)
        return self.speed * max(math.cos(error), 0), min(max(2 * error, -1), 1)


class Direct:
    """The control: the driver's commands go straight to the base, and time runs as fast as it can."""
    is_ready = True
    state = ""

    def exchange(self, step: int, base: SkidSteer, wish: tuple[float, float]) -> None:
        base.obey(*wish)

    def summary(self) -> str:
        return ""


class Topics:
    """All that passes between the base, its driver and the node."""

    def __init__(self, node: bench.Bench, sensor: Scanner | Localiser, field: Field) -> None:
        self.field = field
        self.node = node
        self.sensor = sensor
        self.odom = node.peer.writer("/odom", Odometry)
        self.tf = node.peer.writer("/tf", TFMessage)
        self.teleop = node.peer.writer("/cmd_vel_teleop", Twist)
        self.goal = node.peer.writer("/goal_pose", PoseStamped)
        self.cmd_vel = node.peer.reader("/cmd_vel", Twist, depth=100)
        self.commands: deque[tuple[float, float, float]] = deque()
        node.begin()

    @property
    def is_ready(self) -> bool:
        return self.node.plans > 0

    @property
    def state(self) -> str:
        return self.node.state

    def exchange(self, step: int, base: SkidSteer, wish: tuple[float, float]) -> None:
        stamp = self.node.epoch + step * STEP
        if step % EXCHANGE == 0:
            self.deliver_commands(stamp, base)
            self.node.tick(step * STEP)
            odometry = base.odometry(stamp)
            self.tf.publish(transform(odometry.header, odometry.child_frame_id, odometry.pose))
            self.odom.publish(odometry)
        if step % SENSOR == 0:
            self.sensor.publish(stamp)
        if step % DRIVER == 0 and not self.field.is_goal:
            self.teleop.publish(Twist(Vector3(x=wish[0]), Vector3(z=wish[1])))
        elif step % OUTLINE == 0 and not self.is_ready:
            x, y, yaw = self.field.start
            goal = (complex(*self.field.route[-1]) - complex(x, y)) / complex(math.cos(yaw), math.sin(yaw))
            self.goal.publish(PoseStamped(Header(stamp_of(stamp), b"odom"), planar_pose(goal.real, goal.imag, 0)))

    def deliver_commands(self, stamp: float, base: SkidSteer) -> None:
        """Physics that has fallen behind the wall clock must not obey a command before the time at which it was sent."""
        while command := self.cmd_vel.take():
            self.commands.append((stamp if self.node.clock else self.cmd_vel.sent_at, command.linear.x, command.angular.z))
        while self.commands and self.commands[0][0] <= stamp:
            base.obey(*self.commands.popleft()[1:])

    def summary(self) -> str:
        return self.node.summary()


def outline(x: float, y: float, yaw: float) -> list[tuple[float, float]]:
    """The hull, with a mark to its front."""
    corners = [(0, 0), (1, 0), (1, 1), (-1, 1), (-1, -1), (1, -1), (1, 0)]
    points = [complex(x, y) + complex(ahead * LENGTH / 2, left * WIDTH / 2) * complex(math.cos(yaw), math.sin(yaw))
              for ahead, left in corners]
    return [(point.real, point.imag) for point in points]


def run(field: Field, base: SkidSteer, link: Direct | Topics, files: Path) -> Outcome:
    """Drives until the route's end, a contact or the field's duration."""
    judge = Judge(base.model, base.data)
    driver = Driver(field)
    trace = Trace()
    for x, y in field.cylinders:
        trace.circle(x, y, RADIUS, "dimgrey")
    trace.line([field.start[:2], *field.route], "orange")
    wish = (0.0, 0.0)
    seconds = 0.0
    for step in count():
        if link.is_ready or step * STEP > PATIENCE:
            seconds += STEP
        if step % DRIVER == 0 and seconds > 0:
            wish = driver.command(*base.true_pose())
        link.exchange(step, base, wish)
        if step % FIRMWARE == 0:
            base.run_firmware(FIRMWARE * STEP)
        judge.step()
        is_over = judge.touched or not driver.route or seconds > field.duration
        if step % DRIVER == 0 or is_over:
            values = [base.data.time, *base.true_pose(), *base.true_twist(), *wish, *base.command, *base.reckoned_pose, judge.clearance()]
            names = "t x y yaw v omega driver_v driver_omega cmd_v cmd_omega odom_x odom_y odom_yaw clearance".split()
            trace.rows.append({**dict(zip(names, values)), "status": link.state})
        if step % OUTLINE == 0 or is_over:
            trace.line(outline(*base.true_pose()), "red" if judge.touched else "lightblue")
        if is_over:
            break
    trace.save(files)
    finished = not driver.route and not judge.touched
    return Outcome(finished, judge.touched, seconds, judge.least_clearance, f"{link.summary()}  {'' if finished else link.state}")


def base_in(field: Field, setup: bench.Setup) -> SkidSteer:
    return SkidSteer(field, np.random.default_rng([setup.seed, *field.name.encode()]))


def drive_alone(field: Field, setup: bench.Setup, files: Path) -> Outcome:
    return run(field, base_in(field, setup), Direct(), files)


def drive(field: Field, sensor: type[Scanner | Localiser], setup: bench.Setup, files: Path) -> Outcome:
    base = base_in(field, setup)
    with bench.start("tracked_vehicle", ["--params-file", str(PARAMETERS), *sensor.parameters], setup, files) as node:
        return run(field, base, Topics(node, sensor(node.peer, base, field), field), files)
