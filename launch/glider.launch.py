"""The planner of the glider. `ros2 launch sets_planner glider.launch.py --show-args` lists the arguments."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import GroupAction, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource


def generate_launch_description() -> LaunchDescription:
    common = PythonLaunchDescriptionSource(str(Path(__file__).with_name('robot.launch.py')))
    return LaunchDescription([GroupAction([IncludeLaunchDescription(common)], launch_configurations={'robot': 'glider'})])
