# The search of the paper's Algorithm 1, with none of our additions. It suits any robot:
#   sets plan glider_benchmark --params-file config/paper_rule.yaml
/**:
  ros__parameters:
    planner:
      backup: mean              # this also leaves out the explorer, the optimiser and the polisher
      exploration: 1.0          # the authors' glider benchmark has 5.0
      completion_bonus: 0.0
      mix_share: 0.0
      refine_share: 0.0
      rejoin_share: 0.0
      beam_share: 0.0
      repeat_share: 0.0
      own_share: 0.0
      scp_iterations: 0
