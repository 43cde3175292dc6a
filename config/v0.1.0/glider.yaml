/**:
  ros__parameters:
    adaptation:
      timeout: 5.0
    autostart: true
    branches:
      guided: true
    frames:
      plan: ""
      timeout: 1.0
    hazards:
      threshold: 50
      timeout: 0.0
      unknown_is_hazard: true
    inputs:
      use_stamps: true
    loop:
      accept_partial_plans: false
      latency: 0.02
      lead_time: 4.0
      period: 45.0
      watch_period: 0.5
    mission:
      cone_angle: 30.0
      cone_length: 100.0
      memory: 40.0
      reserve_height: 80.0
    obstacles:
      timeout: 0.0
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: []
      beam_reach: 4
      beam_share: 0.5
      branch_length: 200
      completion_bonus: 1.0
      discount: 1.0
      exploration: 0.5
      feedback_steps: 5
      grid_levels: 3
      horizon: 4000
      linearization: time_invariant
      max_nodes: 50000
      max_simulations: 800
      method: sets
      mix_share: 0.0
      mode_scales: [0.25]
      mppi_noise: 0.3
      mppi_samples: 64
      mppi_temperature: 0.1
      own_share: 0.95
      refine_share: 0.5
      rejoin_share: 0.0
      repeat_share: 0.7
      scp_iterations: 0
      scp_smoothness: 1.0
      seed: 0
      segment_length: 40
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    reward:
      alive_weight: 0.1
      height_weight: 0.05
      level_weight: 0.0
      nearness_scale: 50.0
      reserve_weight: 2.0
      watch_weight: 0.9
    robot:
      cruise_speed: 25.0
      join_distance: 20.0
      margin: 30.0
      max_bank: 1.0
      max_deflections: [0.5, 0.5, 0.5]
      max_pitch: 0.6
      max_speed: 40.0
      min_speed: 20.0
      time_step: 0.025
    sim:
      demo_time_scale: 12.0
      duration: 600.0
      latency: 0.02
      map: ""
      noise: 1.0
      obstacle_velocities: []
      parameter_error: 0.1
      planner_node: ""
      seed: 0
      start: [0.0, 0.0, 400.0, 0.0]
      time_scale: 1.0
    transport: dds
    use_sim_time: false
    wind:
      timeout: 0.0
    world:
      arena: [-1000.0, -1000.0, 0.2, 1000.0, 1000.0, 750.0]
      obstacles: []
      targets: [400.0, 400.0, 250.0]
      wind_columns: [-400.0, -400.0, 200.0, 6.0]
