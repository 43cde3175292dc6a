using Sets.Planning;

namespace Dynobench;

/// <summary>A rotor at each end of a bar. The inputs are their thrusts, as shares of what hovers.</summary>
internal sealed class PlanarRotor(Problem problem) : Body(
    problem,
    0.01,
    [.. Place(problem), Angle("tilt"), Rate("vx", 4), Rate("vy", 4), Rate("omega", 8)],
    [new("left", 0, 1.3), new("right", 0, 1.3)])
{
    private const double Gravity = 9.81, Mass = 0.034, Arm = 0.1, Inertia = 1e-4;

    public override int Horizon => 1000;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        T lift = (input[0] + input[1]) * (Gravity / 2);
        for (int i = 0; i < 3; i++)
        {
            after[i] = state[i] + (state[3 + i] * TimeStep);
        }

        after[3] = state[3] - (lift * sin * TimeStep);
        after[4] = state[4] + (((lift * cos) - Gravity) * TimeStep);
        after[5] = state[5] + ((input[0] - input[1]) * (Arm / Inertia * Mass * Gravity / 2 * TimeStep));
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        Lane.SinCos(state[2], out T sin, out T cos);
        Gaps(state[0], state[1], sin, cos, 0.6, 0.2, clearances);
    }
}
