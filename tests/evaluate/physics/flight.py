"""One flight of the quadcopter through a seeded scene."""
import math
from itertools import count
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

import bench
from cyclone import TRANSIENT_LOCAL, Peer
from judge import Judge
from messages import Header, Obstacle, ObstacleArray, Odometry, TargetArray, Trajectory, Vector3, listed
from quadcopter import KEEP_OUT_RADIUS, SENSING_RADIUS, STEP, Quadcopter
from quadrotor_scenes import ARENA, Scene, tour
from traces import Outcome, Trace
from tracking import POSITION, Tracker

# The steps of the physics between two runs of each part.
CONTROL, EXCHANGE, LOOK = (round(period / STEP) for period in (0.005, bench.TICK, 0.025))

# Seconds from the first odometry. A flight goes on after its last sighting, since a contact on the way to the hover counts too.
SHORTEST, LONGEST = 15.0, 30.0


def settle(craft: Quadcopter, tracker: Tracker) -> None:
    """Takes off before the scene is solid, so that the flight begins in a trimmed hover."""
    craft.model.opt.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_CONTACT)
    while craft.data.time < 6:
        craft.data.ctrl = tracker.thrusts(0, craft.estimate())
        mujoco.mj_step(craft.model, craft.data, CONTROL)
    craft.model.opt.disableflags = 0


def announce(peer: Peer, scene: Scene) -> None:
    header = Header(frame_id=b"odom")
    obstacles = ObstacleArray(header, listed(Obstacle, [Obstacle(Vector3(x, y, z), radius=radius) for x, y, z, radius in scene.obstacles]))
    targets = TargetArray(header, listed(Vector3, [Vector3(*target) for target in scene.targets]))
    peer.writer("/obstacles", ObstacleArray, durability=TRANSIENT_LOCAL).publish(obstacles)
    peer.writer("/targets", TargetArray, durability=TRANSIENT_LOCAL).publish(targets)


def draw_scene(scene: Scene) -> Trace:
    trace = Trace()
    (west, east), (south, north), _ = ARENA
    trace.line([(west, south), (east, south), (east, north), (west, north), (west, south)], "black")
    for x, y, _, radius in scene.obstacles:
        trace.circle(x, y, radius, "#0006")
    for x, y, _ in scene.targets:
        trace.circle(x, y, SENSING_RADIUS, "#0a02")
        trace.circle(x, y, KEEP_OUT_RADIUS, "#0a06")
    return trace


def fly(number: int, setup: bench.Setup, files: Path) -> Outcome:
    scene = tour(number)
    craft = Quadcopter(scene, np.random.default_rng([setup.seed, number]))
    tracker = Tracker(scene.start, CONTROL * STEP)
    settle(craft, tracker)
    judge = Judge(craft.model, craft.data)
    trace = draw_scene(scene)
    unseen: list[Any] = list(scene.targets)
    searched = 0.0
    furthest = 0.0
    with bench.start("quadrotor", [], setup, files) as node:
        announce(node.peer, scene)
        odom = node.peer.writer("/odom", Odometry)
        trajectories = node.peer.reader("/quadrotor/trajectory", Trajectory)
        node.begin()
        for step in count():
            seconds = step * STEP
            stamp = node.epoch + seconds
            if step % EXCHANGE == 0:
                if trajectory := trajectories.take():
                    tracker.follow(trajectory)
                node.tick(seconds)
            if step % CONTROL == 0:
                estimate = craft.estimate()
                craft.data.ctrl = tracker.thrusts(stamp, estimate)
            if step % EXCHANGE == 0:
                odom.publish(estimate.odometry(stamp))
            judge.step()
            if step % LOOK == 0 or judge.touched:
                position = craft.data.qpos[:3].tolist()
                searched = seconds if unseen else searched
                unseen = [target for target in unseen if math.dist(target, position) > SENSING_RADIUS]
                error = math.dist(position, tracker.wanted(stamp)[POSITION])
                furthest = max(furthest, error)
                values = [seconds, *position, error, judge.clearance(), len(unseen), node.plans, node.state]
                trace.rows.append(dict(zip("t x y z off_plan clearance unseen plans status".split(), values)))
            if judge.touched or seconds > (LONGEST if unseen else max(SHORTEST, searched + 5)):
                break
    trace.save(files)
    details = f"off plan {furthest:.3f} m  {node.summary()}  {f'{len(unseen)} unseen; {node.state}' if unseen else ''}"
    return Outcome(not unseen and not judge.touched, judge.touched, searched, judge.least_clearance, details)
