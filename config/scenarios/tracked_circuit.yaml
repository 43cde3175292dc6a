# The paper's 20 m x 10 m circuit: sets sim tracked_vehicle --params-file config/scenarios/tracked_circuit.yaml
# "paper" is Rivière, Lathrop and Chung (2024); the rest is chosen.
/**:
  ros__parameters:
    planner:
      scp_iterations: 3           # the paper refines by SCP
      max_simulations: 500

    robot:
      margin: 0.01                # the chicane leaves 0.0225 m a side
      speed_limits: [20.0, 0.4]   # 0.4 m/s on a cost of 20 or more: all that the planner is told of ridges

    sim:
      map: ../maps/circuit.yaml
      start: [2.0, 1.45, 0.0]
      route: [11.5, 1.45,  17.4, 1.45,  18.55, 2.8,  18.55, 7.4,  17.2, 8.55,  12.0, 8.6,
              10.4, 8.9,  9.4, 8.55,  8.5, 8.2,  7.2, 8.2,  6.4, 8.6,  5.5, 8.9,
              2.6, 8.55,  1.45, 7.2,  1.45, 2.6,  2.5, 1.45]
      laps: 2                     # paper
      speed: 1.0                  # paper
      duration: 400.0
      attack_share: 0.3
      track_loss: 0.25            # paper
      track_loss_period: 10.0     # paper

      # left, bottom, right, top, and the yaw that leads downhill: across the east lane, then a climb and a descent
      slopes: [17.3, 3.0, 19.8, 7.0, 0.0,
               15.0, 7.3, 17.0, 9.8, 0.0,
               13.0, 7.3, 15.0, 9.8, 3.1416]

      # left, bottom, right, top, and the speed above which the vehicle tips over
      ridges: [12.6, 0.2, 12.9, 2.7, 0.6,
               14.8, 0.2, 15.1, 2.7, 0.6,
               0.2, 5.4, 2.7, 5.7, 0.6]
