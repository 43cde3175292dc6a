cmake_minimum_required(VERSION 3.16)
project(sets_planner NONE)

find_package(ament_cmake REQUIRED)

set(SETS_PUBLISHED "" CACHE PATH "A folder made by packaging/publish, to install as it is. No .NET SDK is then needed.")

get_filename_component(package "${CMAKE_CURRENT_SOURCE_DIR}" REALPATH)
get_filename_component(root "${package}/../../.." ABSOLUTE)

# The program is kept out of lib/sets_planner, where `ros2 run` would offer each of the runtime's files as an executable.
set(program_destination "opt/${PROJECT_NAME}")

if(SETS_PUBLISHED)
  if(NOT EXISTS "${SETS_PUBLISHED}/sets")
    message(FATAL_ERROR "SETS_PUBLISHED is '${SETS_PUBLISHED}', which has no 'sets' in it. Make it with packaging/publish.")
  endif()
  set(program "${SETS_PUBLISHED}")
else()
  find_path(RCLDOTNET_DIR rcldotnet_assemblies.dll PATHS ENV AMENT_PREFIX_PATH PATH_SUFFIXES lib/rcldotnet/dotnet NO_DEFAULT_PATH)
  set(dotnet_arguments "-p:ArtifactsPath=${CMAKE_CURRENT_BINARY_DIR}/artifacts")
  if(RCLDOTNET_DIR)
    message(STATUS "Building the dds and rcl transports, with ${RCLDOTNET_DIR}")
    list(APPEND dotnet_arguments "-p:RclDotnet=${RCLDOTNET_DIR}/")
  else()
    message(STATUS "Building the dds transport only: rcldotnet is not installed")
  endif()

  # It always runs: MSBuild knows what is stale.
  set(program "${CMAKE_CURRENT_BINARY_DIR}/program")
  add_custom_target(publish ALL
    COMMAND "${root}/packaging/publish" "${CMAKE_SYSTEM_PROCESSOR}" "${program}" ${dotnet_arguments}
    VERBATIM)
endif()
install(DIRECTORY "${program}/" DESTINATION "${program_destination}" USE_SOURCE_PERMISSIONS)

function(install_executable name command)
  configure_file(executable.in "executables/${name}" @ONLY)
  install(PROGRAMS "${CMAKE_CURRENT_BINARY_DIR}/executables/${name}" DESTINATION "lib/${PROJECT_NAME}")
endfunction()

install_executable(sets "")
foreach(robot tracked_vehicle quadrotor spacecraft glider)
  install_executable(${robot}_node "node ${robot}")
endforeach()

install(DIRECTORY "${root}/config" "${root}/launch" DESTINATION "share/${PROJECT_NAME}" PATTERN __pycache__ EXCLUDE)

if(BUILD_TESTING)
  find_package(ament_cmake_pytest REQUIRED)
  ament_add_pytest_test(ros2_tools "${root}/tests/ros2" TIMEOUT 3600)
  if(RCLDOTNET_DIR)
    ament_add_test(transport_contract GENERATE_RESULT_FOR_RETURN_CODE_ZERO TIMEOUT 1800
      COMMAND "${root}/tests/ros2/contract" "${RCLDOTNET_DIR}" "${CMAKE_CURRENT_BINARY_DIR}/test_artifacts")
  endif()
endif()

ament_package()
