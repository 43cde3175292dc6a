# A copy of the parameters in the bag. To replay with changes, give this file to --params-file.
/**:
  ros__parameters:
    adaptation:
      timeout: 5.0
    autostart: true
    cmd_vel:
      stamped: false
    controller:
      adapts: true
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
      lead_time: 0.06
      period: 0.1
      watch_period: 0.1
    odometry:
      timeout: 0.5
      twist_frame: child
    planner:
      backup: best
      beam_cells: []
      beam_reach: 4
      beam_share: 0.0
      branch_length: 2
      completion_bonus: 1.0
      discount: 1.0
      exploration: 0.1
      feedback_steps: 5
      grid_levels: 3
      horizon: 20
      linearization: time_invariant
      max_nodes: 50000
      max_simulations: 20
      method: sets
      mix_share: 0.0
      mode_scales: [0.5]
      mppi_noise: 0.3
      mppi_samples: 64
      mppi_temperature: 0.1
      own_share: 0.0
      refine_share: 0.5
      rejoin_share: 0.0
      repeat_share: 0.0
      scp_iterations: 0
      scp_smoothness: 0.2
      seed: 0
      segment_length: 0
      threads: 1
      time_budget: 0.0
      vector_bits: 0
      widening_exponent: 0.5
    reward:
      omega_weight: 0.6
      v_weight: 0.8
    robot:
      footprint_length: 0.42
      footprint_width: 0.33
      margin: 0.015
      margin_time: 0.03
      max_omega: 1.5
      max_u_omega: 1.0
      max_u_v: 1.0
      max_v: 1.8
      min_u_v: -1.0
      speed_limits: []
      tau_omega: 0.15
      tau_v: 0.2
      time_step: 0.1
    sim:
      assisted: true
      attack_share: 0.0
      course: yard
      demo_time_scale: 1.0
      duration: 1.5
      laps: 1
      latency: 0.02
      map: ""
      noise: 1.0
      parameter_error: 0.1
      planner_node: ""
      ridges: []
      route: [7.6, 0.1, 8.3, 3.0, 3.8, 3.3]
      seed: 0
      slopes: []
      speed: 1.0
      start: [0.0, 0.0, 0.0]
      time_scale: 1.0
      track_loss: 0.0
      track_loss_period: 10.0
    teleop:
      detour_reach: 6.0
      stamped: false
      timeout: 0.5
    transport: dds
    use_sim_time: false
