/**:
  ros__parameters:
    adaptation:
      timeout: 5.0
    autostart: true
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
      accept_partial_plans: true
      latency: 0.02
      lead_time: 10.0
      period: 45.0
      stop_branch: -1
      watch_period: 1.0
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: [200.0, 200.0, 50.0]
      beam_reach: 4
      beam_share: 0.9
      branch_length: 500
      completion_bonus: 1.0
      discount: 1.0
      exploration: 0.5
      feedback_steps: 5
      grid_levels: 3
      horizon: 45000
      linearization: time_invariant
      max_nodes: 1000000
      max_simulations: 20000
      method: sets
      mix_share: 0.5
      mode_scales: [0.5]
      mppi_noise: 0.3
      mppi_samples: 64
      mppi_temperature: 0.1
      own_share: 0.0
      refine_share: 0.5
      rejoin_share: 0.0
      repeat_share: 0.0
      scp_iterations: 0
      scp_smoothness: 1.0
      seed: 0
      segment_length: 25
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    robot:
      trim_elevator: -0.03
    sim:
      demo_time_scale: 1.0
      duration: 60.0
      latency: 0.0
      map: ""
      noise: 1.0
      parameter_error: 0.1
      planner_node: ""
      seed: 0
      start: [0.0, 0.0, -500.0, 30.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1000000000.0]
      time_scale: 1.0
    transport: dds
    use_sim_time: false
