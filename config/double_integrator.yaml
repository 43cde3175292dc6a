# The double integrator's defaults, on top of common.yaml. The paper gives no values for it, so all are chosen.
/**:
  ros__parameters:
    loop:
      period: 0.5
      lead_time: 0.2
      latency: 0.1

    planner:
      horizon: 60
      branch_length: 0          # follows the horizon
      max_simulations: 5000

    robot:
      time_step: 0.1
      max_speed: 1.0
      max_acceleration: 1.0

    world:
      arena: 3.0
      goal: [2.0, 1.0]
      discs: []                 # x, y, radius

    reward:
      radius: 5.0

    sim:
      start: [-2.0, -1.0, 0.0, 0.0]
      duration: 10.0
      latency: 0.0
