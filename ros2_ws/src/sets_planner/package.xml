<?xml version="1.0"?>
<package format="3">
  <name>sets_planner</name>
  <version>0.2.0</version>
  <description>Spectral Expansion Tree Search for a tracked vehicle, a quadrotor, a spacecraft pair and a glider.</description>
  <maintainer email="sets@example.invalid">The SETS project</maintainer>
  <license>MIT</license>

  <buildtool_depend>ament_cmake</buildtool_depend>

  <!-- The dds transport. -->
  <exec_depend>cyclonedds</exec_depend>

  <!-- The rcl transport loads the type support of these. -->
  <exec_depend>action_msgs</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>lifecycle_msgs</exec_depend>
  <exec_depend>map_msgs</exec_depend>
  <exec_depend>nav2_msgs</exec_depend>
  <exec_depend>nav_msgs</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>sensor_msgs</exec_depend>
  <exec_depend>sets_msgs</exec_depend>
  <exec_depend>tf2_msgs</exec_depend>
  <exec_depend>trajectory_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>

  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>rviz2</exec_depend>

  <test_depend>ament_cmake_pytest</test_depend>
  <test_depend>nav2_simple_commander</test_depend>
  <test_depend>python3-yaml</test_depend>
  <test_depend>rclpy</test_depend>
  <test_depend>rmw_cyclonedds_cpp</test_depend>
  <test_depend>rmw_fastrtps_cpp</test_depend>
  <test_depend>ros2cli_common_extensions</test_depend>
  <test_depend>rosbag2</test_depend>
  <test_depend>rosidl_runtime_py</test_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
