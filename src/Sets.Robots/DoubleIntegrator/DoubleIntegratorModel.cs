namespace Sets.Robots.DoubleIntegrator;

/// <summary>The paper gives none of these, so all are chosen.</summary>
internal sealed record DoubleIntegratorSettings
{
    public double TimeStep { get; init; } = 0.1;

    /// <summary>The arena is a square about the origin, with this half side in metres.</summary>
    public double Arena { get; init; } = 3;

    /// <summary>On each axis, in m/s and m/s².</summary>
    public double MaxSpeed { get; init; } = 1;

    public double MaxAcceleration { get; init; } = 1;

    public (double X, double Y) Goal { get; init; } = (2, 1);

    /// <summary>The reward is 1 − (distance to the goal / this)², and no less than zero.</summary>
    public double RewardRadius { get; init; } = 5;

    /// <summary>Discs to keep out of.</summary>
    public IReadOnlyList<(double X, double Y, double Radius)> Obstacles { get; init; } = [];
}

/// <summary>
/// A point mass in the plane that is to reach a goal: the paper's study of branch length. With no obstacles, and within the reward's
/// radius, it is a convex quadratic programme, so its optimum can be computed without the planner.
/// </summary>
internal sealed class DoubleIntegratorModel(DoubleIntegratorSettings settings) : Model(
    settings.TimeStep,
    [
        new("x", -settings.Arena, settings.Arena) { IsPosition = true },
        new("y", -settings.Arena, settings.Arena) { IsPosition = true },
        new("vx", -settings.MaxSpeed, settings.MaxSpeed) { Branches = true },
        new("vy", -settings.MaxSpeed, settings.MaxSpeed) { Branches = true },
    ],
    [new("ax", -settings.MaxAcceleration, settings.MaxAcceleration), new("ay", -settings.MaxAcceleration, settings.MaxAcceleration)])
{
    public const int X = 0, Y = 1, Vx = 2, Vy = 3;

    private readonly (double X, double Y, double Radius)[] _obstacles = [.. settings.Obstacles];

    public override int ClearanceCount => _obstacles.Length;

    /// <summary>At rest.</summary>
    public static double[] Start(double x = -2, double y = -1) => [x, y, 0, 0];

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        for (int axis = 0; axis < 2; axis++)
        {
            after[axis] = T.MultiplyAdd(state[2 + axis], TimeStep, state[axis]);
            after[2 + axis] = T.MultiplyAdd(input[axis], TimeStep, state[2 + axis]);
        }
    }

    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        T dx = state[X] - settings.Goal.X, dy = state[Y] - settings.Goal.Y;
        return T.Max(1 - (((dx * dx) + (dy * dy)) * (1 / (settings.RewardRadius * settings.RewardRadius))), 0);
    }

    /// <summary>The whole of the straight step must clear each disc.</summary>
    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        T isSafe = Lane.True<T>(), stepX = after[X] - before[X], stepY = after[Y] - before[Y];
        foreach ((double x, double y, double radius) in _obstacles)
        {
            T dx = x - before[X], dy = y - before[Y];
            T along = Lane.Clamp(((dx * stepX) + (dy * stepY)) / ((stepX * stepX) + (stepY * stepY) + 1e-300), 0, 1);
            dx = dx - (along * stepX);
            dy = dy - (along * stepY);
            isSafe &= (dx * dx) + (dy * dy) >= radius * radius;
        }

        return isSafe;
    }

    /// <summary>
    /// A step between two points that clear a disc may still cut it, so each disc is grown until no step of this speed can.
    /// </summary>
    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        T halfStepSquared = ((state[Vx] * state[Vx]) + (state[Vy] * state[Vy])) * (TimeStep * TimeStep / 4);
        for (int i = 0; i < _obstacles.Length; i++)
        {
            T dx = state[X] - _obstacles[i].X, dy = state[Y] - _obstacles[i].Y;
            clearances[i] = T.Sqrt((dx * dx) + (dy * dy)) - T.Sqrt(halfStepSquared + (_obstacles[i].Radius * _obstacles[i].Radius));
        }
    }
}
