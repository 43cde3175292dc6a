# The defaults of v0.1.0 that differ from today's. With them, sets tune knows that release's results.
/**:
  ros__parameters:
    branches.herding_speeds: [0.7, 1.0, 1.5]
    planner.beam_share: 0.6
    planner.branch_length: 10
    planner.discount: 1.0
    planner.exploration: 2.0
    planner.feedback_steps: 0
    planner.horizon: 200
    planner.max_nodes: 20000
    planner.max_simulations: 600
    planner.mode_scales: [0.7]
    planner.own_share: 0.8
    planner.refine_share: 0.8
    planner.rejoin_share: 0.5
    planner.repeat_share: 0.8
    reward.weights: [0.2, 0.1, 0.7]
