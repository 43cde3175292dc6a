"""The two ways in which the base can tell the node of the cylinders. Each publishes once a period of the lidar."""
import cmath
from ctypes import c_int8
from typing import Any

from cyclone import BEST_EFFORT, TRANSIENT_LOCAL, Peer
from fields import Field
from lidar import Lidar
from messages import (
    Header, LaserScan, MapMetaData, OccupancyGrid, Pose, Quaternion, TFMessage, Vector3, listed, planar_pose, stamp_of, transform)
from skid_steer import LIDAR_AT, SkidSteer


class Scanner:
    """The lidar, and nothing else."""
    parameters = ["-p", "hazards.sources:=[scan]"]

    def __init__(self, peer: Peer, base: SkidSteer, field: Field) -> None:
        self.lidar = Lidar(base.model, base.data, base.draw)
        self.scans = peer.writer("/scan", LaserScan, BEST_EFFORT)
        self.sweep: Any = None
        mount = transform(Header(frame_id=b"base_link"), b"laser", Pose(Vector3(*LIDAR_AT), Quaternion(w=1)))
        peer.writer("/tf_static", TFMessage, durability=TRANSIENT_LOCAL).publish(mount)

    def publish(self, stamp: float) -> None:
        """A scan leaves a real lidar when its sweep is over, one period after its stamp."""
        if self.sweep:
            self.scans.publish(self.sweep)
        self.sweep = self.lidar.scan(stamp)


class Localiser:
    """The field's map, latched, and the transform from it that takes all the error out of the odometry."""
    parameters: list[str] = []

    def __init__(self, peer: Peer, base: SkidSteer, field: Field) -> None:
        self.base = base
        self.tf = peer.writer("/tf", TFMessage)
        height, width = field.grid.is_occupied.shape
        info = MapMetaData(resolution=field.grid.resolution, width=width, height=height, origin=planar_pose(*field.grid.origin, 0))
        grid = OccupancyGrid(Header(frame_id=b"map"), info, listed(c_int8, (100 * field.grid.is_occupied).ravel().tolist()))
        peer.writer("/hazard_map", OccupancyGrid, durability=TRANSIENT_LOCAL).publish(grid)

    def publish(self, stamp: float) -> None:
        x, y, yaw = self.base.true_pose()
        odom_x, odom_y, odom_yaw = self.base.reckoned_pose
        origin = complex(x, y) - complex(odom_x, odom_y) * cmath.rect(1, yaw - odom_yaw)
        self.tf.publish(transform(Header(stamp_of(stamp), b"map"), b"odom", planar_pose(origin.real, origin.imag, yaw - odom_yaw)))
