# The planner and a simulated robot, which talk over one loopback interface and reach no network.
#   ROBOT=quadrotor docker compose --file docker/compose.yaml up --build --abort-on-container-exit
x-node: &node
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    ROS_AUTOMATIC_DISCOVERY_RANGE: LOCALHOST
  init: true

name: sets

services:
  planner:
    network_mode: none
    command: [sets, node, '${ROBOT:-tracked_vehicle}']
    <<: *node

  simulator:
    depends_on: [planner]
    network_mode: service:planner
    command: [sets, sim, '${ROBOT:-tracked_vehicle}', --live]
    <<: *node
