# The defaults of v0.1.0 that differ from today's. With them, sets tune knows that release's results.
/**:
  ros__parameters:
    planner.beam_share: 0.5
    planner.branch_length: 200
    planner.discount: 1.0
    planner.max_nodes: 50000
    planner.max_simulations: 800
    planner.mode_scales: [0.25]
    planner.own_share: 0.95
    planner.repeat_share: 0.7
    planner.segment_length: 40
    world.obstacles: []
    world.targets: [400.0, 400.0, 250.0]
    world.wind_columns: [-400.0, -400.0, 200.0, 6.0]
    reward.height_weight: 0.05
