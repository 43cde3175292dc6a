using Sets.Planning;

namespace Dynobench;

/// <summary>A cart of 0.5 m by 0.25 m, whose first states are x, y and yaw.</summary>
internal abstract class Cart(Problem problem, Variable[] more, Variable[] inputs)
    : Body(problem, 0.1, [.. Place(problem), Angle("yaw"), .. more], inputs)
{
    public override int Horizon => 600;

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        Gaps(state[0], state[1], sin, cos, 0.5, 0.25, clearances);
    }

    protected void Roll<T>(ReadOnlySpan<T> state, T speed, T turn, Span<T> after)
        where T : unmanaged, ILane<T>
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        after[0] = state[0] + (speed * cos * TimeStep);
        after[1] = state[1] + (speed * sin * TimeStep);
        after[2] = state[2] + (turn * TimeStep);
    }
}

internal sealed class FirstOrderUnicycle(Problem problem) : Cart(problem, [], [new("v", -0.5, 0.5), new("omega", -0.5, 0.5)])
{
    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after) =>
        Roll(state, input[0], input[1], after);
}

internal sealed class SecondOrderUnicycle(Problem problem)
    : Cart(problem, [Rate("v", 0.5), Rate("omega", 0.5)], [new("a", -0.25, 0.25), new("alpha", -0.25, 0.25)])
{
    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Roll(state, state[3], state[4], after);
        after[3] = state[3] + (input[0] * TimeStep);
        after[4] = state[4] + (input[1] * TimeStep);
    }
}

internal sealed class CarWithTrailer(Problem problem)
    : Cart(problem, [Angle("trailer_yaw")], [new("v", -0.1, 0.5), new("steering", -1.047198, 1.047198)])
{
    private const double Wheelbase = 0.25, Hitch = 0.5, SharpestHitch = 0.82;

    public override int ClearanceCount => (2 * BoxCount) + 1;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(input[1], out T sin, out T cos);
        Lane.SinCos(state[2] - state[3], out T bend, out _);
        Roll(state, input[0], input[0] * sin / (cos * Wheelbase), after);
        after[3] = state[3] + (input[0] * bend * (TimeStep / Hitch));
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        base.Clearances(state, time, clearances);
        Lane.SinCos(state[3], out T sin, out T cos);
        Gaps(state[0] - (cos * Hitch), state[1] - (sin * Hitch), sin, cos, 0.3, 0.25, clearances[BoxCount..]);
        clearances[^1] = SharpestHitch - T.Abs(Lane.Wrap(state[2] - state[3]));
    }
}
