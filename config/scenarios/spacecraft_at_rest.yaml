# The paper's trial with the target at rest. It gives no coordinates, so the start is chosen.
/**:
  ros__parameters:
    mission.direction: 270.0
    sim.start: [1.0, 0.5, 0.0, 0.0]
