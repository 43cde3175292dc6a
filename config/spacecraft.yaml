# The spacecraft pair's defaults, on top of common.yaml. "paper" is Rivière, Lathrop and Chung (2024); "chosen" is ours.
/**:
  ros__parameters:
    loop:                       # all chosen
      period: 1.0
      lead_time: 0.5

    planner:
      horizon: 160              # chosen: 32 s
      discount: 0.995           # chosen: sooner is better
      branch_length: 0          # follows the horizon
      max_simulations: 4000     # chosen

    branches:
      herding_speeds: []        # chosen: the search does as well without

    robot:
      time_step: 0.2            # chosen
      mass: 17.0                # chosen
      radius: 0.2               # chosen
      thrust: 1.0               # chosen
      max_speed: 0.25           # paper
      speed_margin: 0.025       # chosen
      margin: 0.08              # chosen

    tether:                     # all chosen; the paper gives the four nodes
      node_mass: 0.5
      segment_length: 0.4
      stiffness: 60.0
      damping: 3.0

    target:                     # all chosen
      mass: 17.0
      radius: 0.3
      stiffness: 100.0
      damping: 5.0

    world:
      arena: [-3.0, 5.0]        # paper

    mission:
      direction: 270.0          # paper
      speed: 0.1                # chosen
      tolerance: 10.0           # chosen
      least_speed: 0.05         # chosen
      hold_time: 5.0            # chosen

    reward:                     # the terms are the paper's, and the numbers chosen
      weights: [0.2, 0.0, 0.8]  # paying for the net's velocity keeps the pair from hurrying
      scales: [1.0, 0.05, 0.02]

    sim:                        # all chosen
      craft: [0.0, 2.0, 2.0, 2.0]
      start: [-1.5, 0.5, 0.1, 0.0]
      duration: 180.0
