cmake_minimum_required(VERSION 3.16)
project(sets_msgs)

find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

# The definitions are the ones that the C# types are generated from. rosidl takes a file from elsewhere as FOLDER:PATH.
get_filename_component(package "${CMAKE_CURRENT_SOURCE_DIR}" REALPATH)
get_filename_component(folder "${package}/../../../msg/${PROJECT_NAME}" ABSOLUTE)
file(GLOB definitions RELATIVE "${folder}" CONFIGURE_DEPENDS "${folder}/msg/*.msg")
list(TRANSFORM definitions PREPEND "${folder}:")

rosidl_generate_interfaces(${PROJECT_NAME} ${definitions} DEPENDENCIES geometry_msgs std_msgs)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
