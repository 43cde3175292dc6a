# The authors' released glider experiment, on top of common.yaml: one search of 450 s from a fixed start.
# "benchmark" is theirs, "chosen" is ours. The airframe and the world are fixed, so that values can be compared.
/**:
  ros__parameters:
    loop:                       # chosen: the benchmark itself has no loop
      period: 45.0
      lead_time: 10.0
      watch_period: 1.0
      accept_partial_plans: true

    planner:
      horizon: 45000            # benchmark
      branch_length: 0          # follows the horizon; the authors' best is 1000
      segment_length: 25        # benchmark
      discount: 1.0             # benchmark
      mode_scales: [0.5]        # benchmark: a quarter of the full range
      max_simulations: 2000     # chosen
      max_nodes: 1000000        # chosen

    robot:
      trim_elevator: -0.03      # chosen: the benchmark has 0

    sim:
      # benchmark: pn, pe, pd, u, v, w, phi, theta, psi, p, q, r, and the steps since the target was seen
      start: [0.0, 0.0, -500.0, 30.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0e+9]
      duration: 60.0            # chosen
      latency: 0.0
