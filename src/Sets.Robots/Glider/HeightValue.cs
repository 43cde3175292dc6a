using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// What a plan's end is worth, in seconds of full reward. The need for a thermal may lie beyond the horizon, so the end is valued by the
/// height with which the glider could then reach one: dearly up to the reserve, and a little beyond it.
/// </summary>
internal sealed class HeightValue(FlightRules rules, Aerosonde airframe, Airspace airspace)
{
    /// <summary>
    /// The glide to a thermal is taken to be this much steeper than a straight one, for its turns and the model's errors.
    /// </summary>
    private const double Caution = 1.25;

    /// <summary>Height is worth having up to this many metres above what reaches the highest target from the thermal.</summary>
    private const double Useful = 100;

    private readonly double _slope = Caution * Math.Tan(airframe.Trim(rules.Speed.Cruise).Descent);
    private readonly AirColumn[] _thermals = Array.FindAll(airspace.Columns, column => column.Speed > 0);

    /// <param name="state">The end.</param>
    /// <param name="lowest">The least height on the way, which should keep the reserve too.</param>
    public T Of<T>(ReadOnlySpan<T> state, T lowest)
        where T : unmanaged, ILane<T>
    {
        T kinetic = ((state[U] * state[U]) - (rules.Speed.Cruise * rules.Speed.Cruise)) * (0.5 / Aerosonde.Gravity);
        T height = rules.Ground - state[Down] + kinetic, arrival = height - (ToThermal(state[North], state[East]) * _slope);
        double useful = 0, whole = rules.ReserveHeight;
        foreach (Ned target in airspace.Targets)
        {
            useful = Math.Max(useful, rules.Ground - target.Down + Useful + (ToThermal<Scalar>(target.North, target.East).Value * _slope));
        }

        // The reserve less a small shortfall. A large one takes it towards zero, so that even a desperate plan gains by every metre.
        T reserve = whole * whole / (T.Max(whole - T.Min(arrival, lowest), 0) + whole);
        return (reserve * rules.HeightWeights.Reserve) + (Lane.Clamp(height, 0, useful) * rules.HeightWeights.Spare);
    }

    /// <summary>The distance to the nearest thermal's edge; zero if there is none.</summary>
    private T ToThermal<T>(T north, T east)
        where T : unmanaged, ILane<T>
    {
        T least = _thermals.Length == 0 ? 0 : double.MaxValue;
        foreach (AirColumn thermal in _thermals)
        {
            T dn = north - thermal.North, de = east - thermal.East;
            least = T.Min(least, T.Max(T.Sqrt((dn * dn) + (de * de)) - thermal.Radius, 0));
        }

        return least;
    }
}
