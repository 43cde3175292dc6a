/**:
  ros__parameters:
    adaptation:
      timeout: 5.0
    autostart: true
    branches:
      herding_speeds: [0.7, 1.0, 1.5]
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
      period: 1.0
      watch_period: 0.1
    mission:
      direction: 270.0
      hold_time: 5.0
      least_speed: 0.05
      speed: 0.1
      tolerance: 10.0
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: []
      beam_reach: 4
      beam_share: 0.6
      branch_length: 10
      completion_bonus: 1.0
      discount: 1.0
      exploration: 2.0
      feedback_steps: 0
      grid_levels: 3
      horizon: 200
      linearization: time_invariant
      max_nodes: 20000
      max_simulations: 600
      method: sets
      mix_share: 0.0
      mode_scales: [0.7]
      mppi_noise: 0.3
      mppi_samples: 64
      mppi_temperature: 0.1
      own_share: 0.8
      refine_share: 0.8
      rejoin_share: 0.5
      repeat_share: 0.8
      scp_iterations: 0
      scp_smoothness: 1.0
      seed: 0
      segment_length: 0
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    reward:
      scales: [1.0, 0.05, 0.02]
      weights: [0.2, 0.1, 0.7]
    robot:
      margin: 0.08
      mass: 17.0
      max_speed: 0.25
      radius: 0.2
      speed_margin: 0.025
      thrust: 1.0
      time_step: 0.2
    sim:
      craft: [0.0, 2.0, 2.0, 2.0]
      demo_time_scale: 1.0
      duration: 180.0
      latency: 0.02
      map: ""
      noise: 1.0
      parameter_error: 0.1
      planner_node: ""
      seed: 0
      start: [-1.5, 0.5, 0.1, 0.0]
      time_scale: 1.0
    target:
      damping: 5.0
      mass: 17.0
      radius: 0.3
      stiffness: 100.0
    tether:
      damping: 3.0
      node_mass: 0.5
      segment_length: 0.4
      stiffness: 60.0
    transport: dds
    use_sim_time: false
    world:
      arena: [-3.0, 5.0]
