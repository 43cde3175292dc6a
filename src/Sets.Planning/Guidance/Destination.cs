namespace Sets.Planning.Guidance;

/// <summary>One of the model's goals, as this search sees it.</summary>
internal sealed class Destination(Model model, Units units)
{
    /// <summary>An error of one unit in a state that is no position counts as this share of the span.</summary>
    private const double PostureShare = 0.3;

    private readonly double[] _state = new double[model.States.Count], _moved = new double[model.States.Count];
    private readonly Scalar[] _clearances = new Scalar[model.ClearanceCount];

    /// <summary>Null where the model has none just now.</summary>
    public Goal? Goal { get; private set; }

    /// <summary>Whether it gives every position, and so can have a wavefront.</summary>
    public bool IsPlace { get; private set; }

    /// <summary>Whether it needs one.</summary>
    public bool NeedsWay => IsPlace && Goal!.Way is null;

    public double[] Position { get; } = new double[units.Positions.Length];

    /// <summary>The least tolerance of a position.</summary>
    public double Radius { get; private set; }

    public bool IsCentreSafe { get; private set; }

    /// <summary>Whether it is beyond the limits, or gives every state and is unsafe.</summary>
    public bool IsRuledOut { get; private set; }

    /// <summary>What keeps the robot from it, if anything is known to.</summary>
    public GoalStatus Obstacle { get; set; }

    /// <summary>The goal's values, and the trim's for the rest.</summary>
    public ReadOnlySpan<double> State => _state;

    public static void PositionOf(ReadOnlySpan<double> state, int[] positions, Span<double> position)
    {
        for (int a = 0; a < positions.Length; a++)
        {
            position[a] = state[positions[a]];
        }
    }

    public void Set(Goal? goal, ReadOnlySpan<double> trim)
    {
        Goal = goal;
        Radius = double.MaxValue;
        trim.CopyTo(_state);
        int given = 0;
        bool isBeyond = false;
        foreach ((int i, double value, double tolerance) in goal is null ? [] : goal.Terms)
        {
            Variable variable = model.States[i];
            _state[i] = value;
            given += variable.IsPosition ? 1 : 0;
            Radius = variable.IsPosition ? Math.Min(Radius, tolerance) : Radius;
            isBeyond |= value + tolerance < variable.Min || value - tolerance > variable.Max;
        }

        IsPlace = given > 0 && given == Position.Length;
        PositionOf(_state, units.Positions, Position);
        IsCentreSafe = goal is not null && model.Allows(_state, _state, 0);
        bool isWhole = goal?.Terms.Length == model.DynamicStateCount;
        IsRuledOut = isBeyond || (isWhole && !IsCentreSafe);
        Obstacle = IsRuledOut ? GoalStatus.Unsafe : GoalStatus.None;
    }

    /// <summary>By the model's clearances. Its <c>IsSafe</c> may let a robot that is in a hazard stay there.</summary>
    public bool IsClearAt(ReadOnlySpan<double> position)
    {
        _state.CopyTo(_moved, 0);
        for (int a = 0; a < position.Length; a++)
        {
            _moved[units.Positions[a]] = position[a];
        }

        model.Clearances(Scalar.Of(_moved.AsSpan()), 0, _clearances.AsSpan());
        return !Array.Exists(_clearances, static clearance => clearance.Value < 0);
    }

    public double StraightTo(ReadOnlySpan<double> position)
    {
        double sum = 0;
        for (int a = 0; a < Position.Length; a++)
        {
            sum += (position[a] - Position[a]) * (position[a] - Position[a]);
        }

        return Math.Sqrt(sum);
    }

    /// <summary>How far a state is from it in all that the way does not measure, in the same metres.</summary>
    public double Posture(ReadOnlySpan<double> state)
    {
        double sum = 0;
        foreach ((int i, double value, _) in Goal!.Terms)
        {
            double error = model.IsAngle[i] ? Lane.Wrap<Scalar>(state[i] - value).Value : state[i] - value;
            error *= !model.IsPosition[i] ? PostureShare * units.Span / units.Size[i] : IsPlace ? 0 : 1;
            sum += error * error;
        }

        return Math.Sqrt(sum);
    }
}
