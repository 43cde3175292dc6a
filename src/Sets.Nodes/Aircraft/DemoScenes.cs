using Sets.Robots.Aircraft;
using static Sets.Robots.Aircraft.Ned;

namespace Sets.Nodes.Aircraft;

/// <summary>What a simulation has for each <c>world.*</c> list that is unset. A node hears of these only from the simulator.</summary>
internal static class DemoScenes
{
    public static Airspace Quadrotor { get; } = new(
        [FromEnu(0.9, -0.8, 2.6), FromEnu(0.85, 0.9, 2.85), FromEnu(-0.9, 0.85, 2.55), FromEnu(-0.1, 0.1, 2.8)],
        [new(FromEnu(-0.1, -0.8, 2.7), 0.3), new(FromEnu(0.9, 0.05, 2.7), 0.3), new(FromEnu(-0.95, -0.05, 2.6), 0.25)],
        [new(North: -0.45, East: 0.4, Radius: 0.35, Speed: 6), new(North: 0.85, East: 0, Radius: 0.4, Speed: 8)]);

    public static Airspace Glider { get; } = new([FromEnu(400, 400, 250)], [], [new(North: -400, East: -400, Radius: 200, Speed: 6)]);
}
