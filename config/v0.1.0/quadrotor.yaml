# The defaults of v0.1.0 that differ from today's. With them, sets tune knows that release's results.
/**:
  ros__parameters:
    loop.watch_period: 0.1
    planner.beam_cells: [0.25, 0.25, 0.5]
    planner.beam_reach: 6
    planner.beam_share: 0.6
    planner.branch_length: 6
    planner.completion_bonus: 0.0
    planner.feedback_steps: 2
    planner.max_nodes: 100000
    planner.max_simulations: 12000
    planner.mix_share: 0.5
    planner.mode_scales: [1.2]
    planner.own_share: 0.95
    planner.rejoin_share: 0.5
    planner.repeat_share: 0.5
    robot.cruise_speed: 1.5
    world.obstacles: [-0.1, -0.8, 2.7, 0.3, 0.9, 0.05, 2.7, 0.3, -0.95, -0.05, 2.6, 0.25]
    world.targets: [0.9, -0.8, 2.6, 0.85, 0.9, 2.85, -0.9, 0.85, 2.55, -0.1, 0.1, 2.8]
    world.wind_columns: [0.4, -0.45, 0.35, 6.0, 0.0, 0.85, 0.4, 8.0]
