"""The ROS 2 messages that the robots speak, as C structures. They are written apart from msg/, so that no mistake is on both sides."""
import math
from ctypes import POINTER, Structure, c_bool, c_char_p, c_double, c_float, c_int8, c_int32, c_uint8, c_uint32, c_uint64
from functools import cache
from typing import Any


def message(full_name: str, /, **fields: Any) -> Any:
    package, name = full_name.split("/")
    return type(name, (Structure,), {"package": package, "_fields_": list(fields.items())})


@cache
def sequence(element: Any) -> Any:
    """The type of a list of any length: dds_sequence_t."""
    fields = [("capacity", c_uint32), ("count", c_uint32), ("buffer", POINTER(element)), ("is_owned", c_bool)]
    return type("Sequence", (Structure,), {"element": element, "_fields_": fields})


def listed(element: Any, items: list[Any]) -> Any:
    return sequence(element)(len(items), len(items), (element * len(items))(*items))


def items_of(items: Any) -> list[Any]:
    return [items.buffer[i] for i in range(items.count)]


Time = message("builtin_interfaces/Time", sec=c_int32, nanosec=c_uint32)
Header = message("std_msgs/Header", stamp=Time, frame_id=c_char_p)
Clock = message("rosgraph_msgs/Clock", clock=Time)

# A Point is laid out as a Vector3, and a Transform as a Pose. Only the outermost type's name travels.
Vector3 = message("geometry_msgs/Vector3", x=c_double, y=c_double, z=c_double)
Quaternion = message("geometry_msgs/Quaternion", x=c_double, y=c_double, z=c_double, w=c_double)
Pose = message("geometry_msgs/Pose", position=Vector3, orientation=Quaternion)
PoseStamped = message("geometry_msgs/PoseStamped", header=Header, pose=Pose)
Twist = message("geometry_msgs/Twist", linear=Vector3, angular=Vector3)
TransformStamped = message("geometry_msgs/TransformStamped", header=Header, child_frame_id=c_char_p, transform=Pose)
TFMessage = message("tf2_msgs/TFMessage", transforms=sequence(TransformStamped))

Odometry = message(
    "nav_msgs/Odometry",
    header=Header, child_frame_id=c_char_p, pose=Pose, pose_covariance=c_double * 36, twist=Twist, twist_covariance=c_double * 36)
LaserScan = message(
    "sensor_msgs/LaserScan",
    header=Header, angle_min=c_float, angle_max=c_float, angle_increment=c_float, time_increment=c_float, scan_time=c_float,
    range_min=c_float, range_max=c_float, ranges=sequence(c_float), intensities=sequence(c_float))
MapMetaData = message("nav_msgs/MapMetaData", map_load_time=Time, resolution=c_float, width=c_uint32, height=c_uint32, origin=Pose)
OccupancyGrid = message("nav_msgs/OccupancyGrid", header=Header, info=MapMetaData, data=sequence(c_int8))
TrajectoryPoint = message(
    "trajectory_msgs/MultiDOFJointTrajectoryPoint",
    transforms=sequence(Pose), velocities=sequence(Twist), accelerations=sequence(Twist), time_from_start=Time)
Trajectory = message(
    "trajectory_msgs/MultiDOFJointTrajectory", header=Header, joint_names=sequence(c_char_p), points=sequence(TrajectoryPoint))

TargetArray = message("sets_msgs/TargetArray", header=Header, positions=sequence(Vector3))
Obstacle = message("sets_msgs/Obstacle", position=Vector3, velocity=Vector3, radius=c_double)
ObstacleArray = message("sets_msgs/ObstacleArray", header=Header, obstacles=sequence(Obstacle))
Status = message(
    "sets_msgs/Status",
    header=Header, state=c_uint8, reason=c_char_p, plans=c_uint64, stops=c_uint64, missed_deadlines=c_uint64, dropped_messages=c_uint64,
    search_seconds=c_double, simulations=c_uint64, planned_steps=c_uint64, tree_nodes=c_uint64, value=c_double,
    names=sequence(c_char_p), values=sequence(c_double))


def stamp_of(seconds: float) -> Any:
    return Time(*divmod(round(seconds * 1e6) * 1000, 10**9))


def seconds_of(stamp: Any) -> float:
    return float(stamp.sec + stamp.nanosec * 1e-9)


def planar_pose(x: float, y: float, yaw: float) -> Any:
    return Pose(Vector3(x, y, 0), Quaternion(0, 0, math.sin(yaw / 2), math.cos(yaw / 2)))


def transform(header: Any, child: bytes, pose: Any) -> Any:
    return TFMessage(listed(TransformStamped, [TransformStamped(header, child, pose)]))
