# The quadrotor's defaults, on top of common.yaml. "paper" is Rivière, Lathrop and Chung (2024); "chosen" is ours.
/**:
  ros__parameters:
    loop:
      period: 5.0               # paper
      lead_time: 0.5            # chosen
      watch_period: 0.05        # chosen: one step

    planner:
      horizon: 200              # paper: 10 s
      branch_length: 0          # follows the horizon
      max_simulations: 5000     # chosen

    robot:
      time_step: 0.05           # chosen
      mass: 0.6                 # chosen
      inertia: [0.0012, 0.0012, 0.002]   # chosen
      max_thrust: 12.0          # paper
      max_tilt_torque: 0.012    # paper
      max_yaw_torque: 0.002     # paper
      max_tilt: 0.8             # paper
      max_speed: 6.0            # paper
      max_rate: 5.0             # paper
      radius: 0.1               # paper
      reserve: 0.3              # chosen
      margin: 0.05              # chosen: above the error of the odometry and of the tracking
      join_distance: 0.1        # chosen
      cruise_speed: 2.5         # chosen

    mission:
      sensing_radius: 0.5       # paper
      keep_out_radius: 0.3      # paper
      memory: 30.0              # chosen
      max_targets: 16           # chosen

    reward:
      calm_weight: 0.01         # chosen
      progress_weight: 0.02     # chosen

    wind:
      enabled: true
      model: ""                 # the built-in one, wind/quadrotor.yaml

    goal:                       # chosen
      xy_tolerance: 0.2         # in all three axes
      yaw_tolerance: 3.15       # any heading: its plans do not steer it
      patience: 20.0

    world:
      arena_min: [-1.3, -1.3, 2.2]   # paper
      arena_max: [1.3, 1.3, 3.2]     # paper
      # While a list is unset, a node knows only what its topic says, and the simulator publishes the demo's.
      targets: unset
      obstacles: unset
      wind_columns: unset

    controller:
      bandwidth: 5.0            # chosen

    sim:                        # all chosen
      start: [-1.0, -1.0, 2.7]
      duration: 15.0
