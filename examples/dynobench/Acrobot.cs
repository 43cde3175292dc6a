using Sets.Planning;

namespace Dynobench;

/// <summary>Two rods of 1 m and 1 kg that hang from a pivot, with a motor between them. An angle of 0 is straight down.</summary>
internal sealed class Acrobot(Problem problem)
    : Body(problem, 0.01, [Angle("shoulder"), Angle("elbow"), Rate("shoulder_rate", 8), Rate("elbow_rate", 8)], [new("torque", -10, 10)])
{
    private const double Inertia = 0.33333, Gravity = 9.81;

    public override int Horizon => 1000;

    public override int ClearanceCount => 2 * BoxCount;

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        Lane.SinCos(state[0], out T sinUpper, out T cosUpper);
        Lane.SinCos(state[1], out T sinElbow, out T cosElbow);
        T upper = cosElbow + ((2 * Inertia) + 1), shared = (cosElbow * 0.5) + Inertia, swirl = sinElbow * 0.5;
        T lowerWeight = ((sinUpper * cosElbow) + (cosUpper * sinElbow)) * (Gravity / 2);
        T onShoulder = (swirl * state[3] * (state[2] + state[2] + state[3])) - (sinUpper * (1.5 * Gravity)) - lowerWeight;
        T onElbow = input[0] - (swirl * state[2] * state[2]) - lowerWeight, perStep = TimeStep / ((upper * Inertia) - (shared * shared));
        after[0] = state[0] + (state[2] * TimeStep);
        after[1] = state[1] + (state[3] * TimeStep);
        after[2] = state[2] + (((onShoulder * Inertia) - (shared * onElbow)) * perStep);
        after[3] = state[3] + (((upper * onElbow) - (shared * onShoulder)) * perStep);
    }

    public override void Clearances<T>(ReadOnlySpan<T> state, T time, Span<T> clearances)
    {
        if (BoxCount > 0)
        {
            Lane.SinCos(state[0] - (Math.PI / 2), out T sinUpper, out T cosUpper);
            Lane.SinCos(state[0] + state[1] - (Math.PI / 2), out T sinLower, out T cosLower);
            Gaps(cosUpper * 0.5, sinUpper * 0.5, sinUpper, cosUpper, 1, 0.1, clearances);
            Gaps(cosUpper + (cosLower * 0.5), sinUpper + (sinLower * 0.5), sinLower, cosLower, 1, 0.1, clearances[BoxCount..]);
        }
    }
}
