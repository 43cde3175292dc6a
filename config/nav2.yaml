# The tracked vehicle's node in a Nav2 robot. Copy it, and put in your robot's values: docs/nav2.md says where Nav2 has each.
# These follow nav2_bringup's defaults.
/**/tracked_vehicle:
  ros__parameters:
    hazards:
      sources: [map, scan]      # add cloud for a depth camera
      threshold: 100            # a costmap's lethal cells. Its inflation is then a cost

    robot:
      # An octagon round a robot_radius of 0.22.
      footprint: [0.22, 0.091, 0.091, 0.22, -0.091, 0.22, -0.22, 0.091, -0.22, -0.091, -0.091, -0.22, 0.091, -0.22, 0.22, -0.091]
      margin: 0.03
      max_u_v: 0.5
      min_u_v: -0.35
      max_u_omega: 1.9
      max_omega: 1.9
      max_acceleration: 3.0
      max_deceleration: 3.0
      max_angular_acceleration: 3.5

    goal:
      xy_tolerance: 0.25
      yaw_tolerance: 0.25
      patience: 10.0

    cmd_vel.stamped: false      # Nav2's enable_stamped_cmd_vel, which is true from Kilted on
    teleop.stamped: false
