namespace Sets.Robots.Tracked;

/// <summary>The simulated vehicle: finer steps than the planner's model, lags that are not the model's, and ground that slips.</summary>
internal sealed class TrackedPlant(TrackedVehicle vehicle, PlanarPose start, Terrain terrain, Noise noise)
{
    private const double FineStep = 0.002;

    private readonly double _speedLag = noise.Perturb(vehicle.SpeedLag), _turnLag = noise.Perturb(vehicle.TurnLag);

    public TrackedState State { get; private set; } = new(start.X, start.Y, start.Yaw, 0, 0);

    /// <summary>What odometry reports: errors of 2 mm, 2 mrad, 5 mm/s and 5 mrad/s.</summary>
    public TrackedState Measure() => new(
        noise.Measure(State.X, 0.002), noise.Measure(State.Y, 0.002), noise.Measure(State.Yaw, 0.002),
        noise.Measure(State.Speed, 0.005), noise.Measure(State.Turn, 0.005));

    /// <summary>The speed to its left, as odometry reports it.</summary>
    public double MeasureSideways() => noise.Measure(terrain.SideSlip(State.Pose) * Math.Abs(State.Speed), 0.005);

    /// <param name="tracks">The speed and turn rate that the tracks would settle at on firm ground.</param>
    /// <param name="seconds">For how long.</param>
    public void Advance(Drive tracks, double seconds)
    {
        int steps = (int)Math.Ceiling(seconds / FineStep);
        var motion = new TrackedMotion(seconds / steps, _speedLag, _turnLag, vehicle.Rates);
        for (int step = 0; step < steps; step++)
        {
            State = motion.Advance(State, terrain.Grip(State.Pose, tracks), terrain.SideSlip(State.Pose));
        }
    }
}
