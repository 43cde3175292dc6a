"""The planner of the tracked vehicle. `ros2 launch sets_planner tracked_vehicle.launch.py --show-args` lists the arguments."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource


def generate_launch_description() -> LaunchDescription:
    common = PythonLaunchDescriptionSource(str(Path(__file__).with_name('robot.launch.py')))
    return LaunchDescription([GroupAction([IncludeLaunchDescription(common)], launch_configurations={'robot': 'tracked_vehicle'})])
