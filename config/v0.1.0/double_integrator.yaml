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
      accept_partial_plans: false
      latency: 0.1
      lead_time: 0.2
      period: 0.5
      stop_branch: -1
      watch_period: 0.1
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: []
      beam_reach: 4
      beam_share: 0.7
      branch_length: 5
      completion_bonus: 1.0
      discount: 1.0
      exploration: 0.5
      feedback_steps: 5
      grid_levels: 3
      horizon: 60
      linearization: time_invariant
      max_nodes: 200000
      max_simulations: 5000
      method: sets
      mix_share: 0.8
      mode_scales: [1.0, 4.0]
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
      segment_length: 0
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    reward:
      radius: 5.0
    robot:
      max_acceleration: 1.0
      max_speed: 1.0
      time_step: 0.1
    sim:
      demo_time_scale: 1.0
      duration: 10.0
      latency: 0.0
      map: ""
      noise: 1.0
      parameter_error: 0.1
      planner_node: ""
      seed: 0
      start: [-2.0, -1.0, 0.0, 0.0]
      time_scale: 1.0
    transport: dds
    use_sim_time: false
    world:
      arena: 3.0
      discs: []
      goal: [2.0, 1.0]
