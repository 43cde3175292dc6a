# Defaults that every robot shares. A robot's own file comes after this one, and yours after that.
# All are chosen: the paper gives none of them. "sets params ROBOT --describe" explains each.
/**:
  ros__parameters:
    transport: dds
    use_sim_time: false
    autostart: true

    loop:
      latency: 0.02
      watch_period: 0.1
      accept_partial_plans: false
      lock_step: false

    frames:
      # base: base_link         # set it, and odometry of any other frame must be linked to it by tf
      plan: ""                  # the odometry's own frame
      timeout: 1.0
    inputs:
      use_stamps: true
    odometry:
      timeout: 0.5
      twist_frame: child
    hazards:
      sources: [map]            # any of map, scan and cloud
      threshold: 50
      unknown_is_hazard: true
      timeout: 0.0              # a latched map is sent once; set this for a map from live sensors
    scan:
      timeout: 0.75             # a 5 Hz lidar may lose one scan, and the next may be 0.35 s late
      delay: 0.0                # for a driver that stamps a scan as it arrives, not at its first beam
    cloud:
      timeout: 0.75
      min_height: 0.05          # above frames.base, which may itself be above the floor
      max_height: 1.0
    adaptation:
      timeout: 5.0

    sim:
      map: ""
      seed: 0
      latency: 0.02
      noise: 1.0
      parameter_error: 0.1
      time_scale: 1.0
      demo_time_scale: 1.0
      planner_node: ""
