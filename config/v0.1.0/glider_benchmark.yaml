# The defaults of v0.1.0 that differ from today's. With them, sets tune knows that release's results.
/**:
  ros__parameters:
    planner.beam_cells: [200.0, 200.0, 50.0]
    planner.beam_share: 0.9
    planner.branch_length: 500
    planner.max_simulations: 20000
    planner.mix_share: 0.5
