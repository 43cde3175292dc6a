using Sets.Nodes.Generic;
using Sets.Robots.Glider;
using Sets.Ros;

namespace Sets.Nodes.Glider;

/// <summary>The glider's model in the authors' released experiment. Its world is fixed, so that values can be compared.</summary>
internal static class GliderBenchmark
{
    public static Robot Create(ParameterSet p)
    {
        var settings = new GliderSettings { TrimElevator = p.Real("robot.trim_elevator", "The elevator that modes are taken about.", new(-0.5, 0.5)).Value };
        return new ModelRobot(p, () => new GliderModel(settings));
    }
}
