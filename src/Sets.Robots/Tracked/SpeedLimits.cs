using Sets.Robots.Hazards;

namespace Sets.Robots.Tracked;

/// <summary>Ground of at least this cost in the hazard map, short of a hazard, may be crossed at up to this speed.</summary>
internal readonly record struct SpeedLimit(int Cost, double Speed);

/// <summary>The speed limits of rough ground, for plans from one start on one map.</summary>
/// <param name="vehicle">The constants.</param>
/// <param name="grades">The ground of each of the vehicle's limits, in their order.</param>
/// <param name="startSpeed">A vehicle that starts too fast is asked only to brake.</param>
internal readonly struct SpeedLimits(TrackedVehicle vehicle, HazardMap[] grades, double startSpeed)
{
    /// <summary>Braking is asked for a little more gently than the vehicle can, so that rounding never forbids it.</summary>
    private const double BrakingAllowance = 1.1;

    public bool Allows(in TrackedState state, double time)
    {
        for (int i = 0; i < grades.Length; i++)
        {
            if (Math.Abs(state.Speed) > vehicle.SpeedLimits[i].Speed
                && !new Footprint(grades[i], vehicle.Shape).IsClear(state.Pose, Reach(state))
                && Math.Abs(state.Speed) > Braked(time))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Positive where a limit is kept, in m/s, or its ground is kept off, in metres.</summary>
    public double Clearance(int limit, in TrackedState state, double time)
    {
        if (limit >= grades.Length || !grades[limit].IsPrepared)
        {
            return double.PositiveInfinity;
        }

        double gap = grades[limit].Distance(state.X, state.Y) - vehicle.Shape.Radius - Reach(state);
        double spareSpeed = Math.Max(vehicle.SpeedLimits[limit].Speed, Braked(time)) - Math.Abs(state.Speed);
        return gap > 0 ? Math.Max(gap, spareSpeed) : spareSpeed;
    }

    /// <summary>The footprint is grown by a whole step, so the vehicle has slowed before the step that reaches the ground begins.</summary>
    private double Reach(in TrackedState state) =>
        vehicle.Margin + (vehicle.TimeStep * Math.Max(vehicle.MaxSpeedCommand, Math.Abs(state.Speed)));

    private double Braked(double time) => Math.Abs(startSpeed) * Math.Exp(-time / (BrakingAllowance * vehicle.SpeedLag));
}
