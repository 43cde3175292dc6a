/**:
  ros__parameters:
    adaptation:
      timeout: 5.0
    autostart: true
    controller:
      bandwidth: 5.0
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
      lead_time: 0.5
      period: 5.0
      watch_period: 0.1
    mission:
      keep_out_radius: 0.3
      max_targets: 16
      memory: 30.0
      sensing_radius: 0.5
    obstacles:
      timeout: 0.0
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: [0.25, 0.25, 0.5]
      beam_reach: 6
      beam_share: 0.6
      branch_length: 6
      completion_bonus: 0.0
      discount: 1.0
      exploration: 0.5
      feedback_steps: 2
      grid_levels: 3
      horizon: 200
      linearization: time_invariant
      max_nodes: 100000
      max_simulations: 12000
      method: sets
      mix_share: 0.5
      mode_scales: [1.2]
      mppi_noise: 0.3
      mppi_samples: 64
      mppi_temperature: 0.1
      own_share: 0.95
      refine_share: 0.5
      rejoin_share: 0.5
      repeat_share: 0.5
      scp_iterations: 0
      scp_smoothness: 1.0
      seed: 0
      segment_length: 0
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    reward:
      calm_weight: 0.01
      progress_weight: 0.02
    robot:
      cruise_speed: 1.5
      inertia: [0.0012, 0.0012, 0.002]
      join_distance: 0.1
      margin: 0.05
      mass: 0.6
      max_rate: 5.0
      max_speed: 6.0
      max_thrust: 12.0
      max_tilt: 0.8
      max_tilt_torque: 0.012
      max_yaw_torque: 0.002
      radius: 0.1
      reserve: 0.3
      time_step: 0.05
    sim:
      demo_time_scale: 1.0
      duration: 15.0
      latency: 0.02
      map: ""
      noise: 1.0
      obstacle_velocities: []
      parameter_error: 0.1
      planner_node: ""
      seed: 0
      start: [-1.0, -1.0, 2.7]
      time_scale: 1.0
    transport: dds
    use_sim_time: false
    wind:
      enabled: true
      model: ""
      timeout: 0.0
    world:
      arena_max: [1.3, 1.3, 3.2]
      arena_min: [-1.3, -1.3, 2.2]
      obstacles: [-0.1, -0.8, 2.7, 0.3, 0.9, 0.05, 2.7, 0.3, -0.95, -0.05, 2.6, 0.25]
      targets: [0.9, -0.8, 2.6, 0.85, 0.9, 2.85, -0.9, 0.85, 2.55, -0.1, 0.1, 2.8]
      wind_columns: [0.4, -0.45, 0.35, 6.0, 0.0, 0.85, 0.4, 8.0]
