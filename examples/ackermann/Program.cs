using Ackermann;
using Sets.Nodes;
using Sets.Onboard;

const string Defaults = """
    /**:
      ros__parameters:
        loop: {period: 0.5, lead_time: 0.4, latency: 0.2}
        planner: {horizon: 120, max_simulations: 3000}
        robot: {footprint: [0.65, 0.2, 0.65, -0.2, -0.15, -0.2, -0.15, 0.2], footprint_length: 0.8, footprint_width: 0.4}
        hazards: {sources: [map]}
        sim: {duration: 120.0, goal: [8.0, 3.0]}
    """;

return RobotProgram.Run(args, new RobotKind("car", Defaults, declare => new Car(declare)));
