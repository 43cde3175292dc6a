# The paper's trial with the target passing from the right. It gives no coordinates, so the start is chosen.
/**:
  ros__parameters:
    mission.direction: 270.0
    sim.start: [3.5, 0.5, -0.1, 0.0]
