# The paper's glider mission, on top of common.yaml. "paper" is Rivière, Lathrop and Chung (2024); "chosen" is ours.
/**:
  ros__parameters:
    loop:
      period: 45.0              # paper
      lead_time: 4.0            # chosen
      watch_period: 0.5         # chosen

    planner:
      horizon: 4000             # paper: 100 s
      branch_length: 0          # follows the horizon
      max_simulations: 2500     # chosen
      max_nodes: 60000          # chosen: it bounds the memory
      discount: 0.9997          # chosen: without it, a visit can always wait

    branches:
      guided: true              # chosen

    robot:
      time_step: 0.025          # chosen
      max_deflections: [0.5, 0.5, 0.5]    # paper
      min_speed: 20.0           # chosen
      cruise_speed: 25.0        # chosen
      max_speed: 40.0           # chosen
      max_bank: 1.0             # chosen: the paper's limit is 2
      max_pitch: 0.6            # chosen: the paper's limit is 2
      margin: 30.0              # chosen: above join_distance
      join_distance: 20.0       # chosen

    mission:
      cone_length: 100.0        # paper
      cone_angle: 30.0          # paper
      memory: 40.0              # chosen: as in the benchmark
      revisit_range: 400.0      # chosen: the paper pays for every look, which is 0
      reserve_height: 80.0      # chosen

    reward:
      alive_weight: 0.1         # paper
      watch_weight: 0.9         # paper
      level_weight: 0.0         # paper
      nearness_scale: 50.0      # chosen
      reserve_weight: 2.0       # chosen
      height_weight: 0.15       # chosen: with less, it dawdles in a thermal

    world:
      arena: [-1000.0, -1000.0, 0.2, 1000.0, 1000.0, 750.0]    # paper
      # While a list is unset, a node knows only what its topic says, and the simulator publishes the demo's.
      targets: unset
      obstacles: unset
      wind_columns: unset

    sim:
      start: [0.0, 0.0, 400.0, 0.0]     # chosen
      duration: 600.0           # paper
      demo_time_scale: 12.0     # chosen
