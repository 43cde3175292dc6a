namespace Sets.Planning;

/// <summary>
/// Where a model wants to be: the states within an ellipsoid, Σ((xᵢ − stateᵢ)/toleranceᵢ)² ≤ 1. Angles are compared the short way round.
/// </summary>
public sealed class Goal
{
    /// <param name="state">A value for each state, in order. NaN, or a list that ends early, leaves a state free.</param>
    /// <param name="tolerances">One for each value, or one for them all.</param>
    /// <exception cref="ArgumentException">A value is infinite, none is given, or a tolerance is not positive.</exception>
    public Goal(ReadOnlySpan<double> state, params ReadOnlySpan<double> tolerances)
    {
        if (tolerances.Length != 1 && tolerances.Length != state.Length)
        {
            throw new ArgumentException($"A goal needs 1 tolerance or {state.Length}, not {tolerances.Length}.");
        }

        List<(int, double, double)> terms = [];
        for (int i = 0; i < state.Length; i++)
        {
            double tolerance = tolerances[Math.Min(i, tolerances.Length - 1)];
            if (!double.IsNaN(state[i]))
            {
                terms.Add(double.IsFinite(state[i]) && tolerance > 0 && double.IsFinite(tolerance)
                    ? (i, state[i], tolerance)
                    : throw new ArgumentException($"A goal needs finite values and positive tolerances, not {state[i]} and {tolerance}."));
            }
        }

        Terms = terms.Count > 0 ? [.. terms] : throw new ArgumentException("A goal needs a value for at least one state.");
    }

    /// <summary>
    /// Whether arriving ends a plan, which then outranks every later arrival. If not, the goal only draws the search: the reward must
    /// pay for a visit, and <see cref="Model.Wants"/> says whether one is due.
    /// </summary>
    public bool EndsPlan { get; init; } = true;

    /// <summary>The way there, if the model knows it. The search then spreads no wavefront of its own for this goal.</summary>
    public IWay? Way { get; init; }

    internal (int State, double Value, double Tolerance)[] Terms { get; }

    /// <summary>A mask.</summary>
    internal T Contains<T>(ReadOnlySpan<T> state, ReadOnlySpan<bool> isAngle)
        where T : unmanaged, ILane<T>
    {
        T sum = default;
        foreach ((int i, double value, double tolerance) in Terms)
        {
            T error = (isAngle[i] ? Lane.Wrap(state[i] - value) : state[i] - value) * (1 / tolerance);
            sum = T.MultiplyAdd(error, error, sum);
        }

        return sum <= 1;
    }
}

/// <summary>The way to a goal, over a model's positions in their order. Any thread may ask, and it must not change in a search.</summary>
public interface IWay
{
    /// <summary>The metres that are left from a position, give or take a constant.</summary>
    double Length(ReadOnlySpan<double> position);

    /// <summary>Writes where the way from a position is after some steps, each about an eighth of the robot's length.</summary>
    void Follow(ReadOnlySpan<double> position, int steps, Span<double> point);
}

/// <summary>How a search's plan stands to the model's goals. Whichever it is, the plan's steps are safe.</summary>
public enum GoalStatus
{
    /// <summary>The model wants none.</summary>
    None,

    /// <summary>The plan ends at a goal, or visits every one that was wanted.</summary>
    Reached,

    /// <summary>It does not, but nothing says that a later plan cannot.</summary>
    UnderWay,

    /// <summary>A goal that it does not reach seems to be walled off. A gap finer than the wavefront's grid is missed.</summary>
    Unreachable,

    /// <summary>A goal that it does not reach is in a hazard, or beyond the limits.</summary>
    Unsafe,
}
