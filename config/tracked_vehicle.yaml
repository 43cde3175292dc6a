# The tracked vehicle's defaults, on top of common.yaml. "paper" is Rivière, Lathrop and Chung (2024); "chosen" is ours.
/**:
  ros__parameters:
    loop:
      period: 0.1               # paper
      lead_time: 0.06           # chosen

    planner:
      horizon: 16               # paper
      branch_length: 2          # paper
      discount: 1.0             # paper
      max_simulations: 750      # chosen
      max_nodes: 50000          # chosen
      mode_scales: [0.5]        # chosen
      exploration: 0.1          # chosen: the rewards that matter differ by about this
      scp_smoothness: 0.2       # chosen; it acts once scp_iterations is set

    robot:
      time_step: 0.1            # paper
      tau_v: 0.2                # paper
      tau_omega: 0.15           # paper
      min_u_v: -1.0             # paper
      max_u_v: 1.0              # paper
      max_u_omega: 1.0          # paper
      max_v: 1.8                # paper
      max_omega: 1.5            # paper
      max_acceleration: 0.0     # m/s²; 0 is no limit. Give your base's, or those of the smoother before it
      max_deceleration: 0.0
      max_angular_acceleration: 0.0
      footprint_length: 0.42    # chosen
      footprint_width: 0.33     # chosen
      footprint: []             # x, y pairs about frames.base, in place of those two
      margin: 0.015             # chosen: above the error of the odometry and the map
      margin_time: 0.03         # chosen: 3 cm more at 1 m/s
      speed_limits: []          # pairs of a cost in the hazard map and the most m/s on it

    reward:
      v_weight: 0.8             # paper
      omega_weight: 0.6         # paper

    controller:                 # the simulated vehicle's, and that of "sets controller"
      adapts: true              # paper

    goal:                       # chosen; the tolerances are Nav2's
      xy_tolerance: 0.25
      yaw_tolerance: 0.25
      patience: 20.0
      cost_weight: 3.0

    world:
      obstacles: unset

    teleop:
      timeout: 0.5              # chosen
      detour_reach: 6.0         # chosen: vehicle lengths; 0 never goes round an obstacle that is squarely ahead
      stamped: false
    cmd_vel:
      stamped: false

    sim:                        # all chosen
      course: yard
      start: [0.0, 0.0, 0.0]
      route: [7.6, 0.1, 8.3, 3.0, 3.8, 3.3]
      speed: 1.0
      duration: 120.0
      assisted: true
      laps: 1
      slopes: []                # scenarios/tracked_circuit.yaml uses these five
      ridges: []
      attack_share: 0.0
      track_loss: 0.0
      track_loss_period: 10.0
