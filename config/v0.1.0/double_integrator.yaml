# The defaults of v0.1.0 that differ from today's. With them, sets tune knows that release's results.
/**:
  ros__parameters:
    planner.beam_share: 0.7
    planner.branch_length: 5
    planner.mix_share: 0.8
    planner.mode_scales: [1.0, 4.0]
