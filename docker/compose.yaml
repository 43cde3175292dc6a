# The planner and a simulated robot, which talk over one loopback interface and reach no network.
#   ROBOT=quadrotor docker compose --file docker/compose.yaml up --build --abort-on-container-exit
name: sets

x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    ROS_LOCALHOST_ONLY: '1'
  init: true

services:
  planner:
    <<: *node
    command: [sets, node, '${ROBOT:-tracked_vehicle}']
    network_mode: none

  simulator:
    <<: *node
    depends_on: [planner]
    command: [sets, sim, '${ROBOT:-tracked_vehicle}', --live]
    network_mode: service:planner
