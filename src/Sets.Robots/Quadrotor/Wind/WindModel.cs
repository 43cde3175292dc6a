using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The learned force and torque of the air, in the body frame: two hidden layers of eight ReLUs. It is given the local fan speed f and
/// no position, so it holds for any layout of columns. Its inputs are u, v, w, f, f·φ, f·θ and the thrust; the two products are what a
/// tilted body feels of the column sideways.
/// </summary>
/// <param name="Layers">For each of the three layers, a row a unit: its weights, then its bias.</param>
/// <param name="FanRange">The fan speeds that it was fitted on.</param>
internal sealed record WindModel(double[][] Layers, (double Min, double Max) FanRange)
{
    public const int FeatureCount = 7, HiddenCount = 8, OutputCount = 6;

    /// <summary>The number of values that enter the first layer, and that leave each layer.</summary>
    public static IReadOnlyList<int> Widths { get; } = [FeatureCount, HiddenCount, HiddenCount, OutputCount];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Features<T>(ReadOnlySpan<T> state, T thrust, T fanSpeed, Span<T> features)
        where T : unmanaged, ILane<T>
    {
        (features[0], features[1], features[2], features[3]) = (state[U], state[V], state[W], fanSpeed);
        (features[4], features[5], features[6]) = (fanSpeed * state[Phi], fanSpeed * state[Theta], thrust);
    }

    /// <summary>Sets the forces and torques of <paramref name="loads"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Predict<T>(ReadOnlySpan<T> state, T thrust, T fanSpeed, ref Loads<T> loads)
        where T : unmanaged, ILane<T>
    {
        Units<T> first = default, second = default;
        Features(state, thrust, fanSpeed, first);
        Evaluate<T>(first, second);
        (loads.ForceX, loads.ForceY, loads.ForceZ, loads.Roll, loads.Pitch, loads.Yaw) = (
            second[0], second[1], second[2], second[3], second[4], second[5]);
    }

    /// <param name="features">Overwritten. Both spans are as long as a hidden layer.</param>
    /// <param name="outputs">Receives the three forces and the three torques.</param>
    public void Evaluate<T>(Span<T> features, Span<T> outputs)
        where T : unmanaged, ILane<T>
    {
        Apply(Layers[0], features[..FeatureCount], outputs, 0);
        Apply(Layers[1], outputs, features, 0);
        Apply(Layers[2], features, outputs[..OutputCount], double.NegativeInfinity);
    }

    /// <summary>Two units at a time, so that neither sum waits for the other and each input is loaded once.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Apply<T>(ReadOnlySpan<double> layer, ReadOnlySpan<T> inputs, Span<T> outputs, double floor)
        where T : unmanaged, ILane<T>
    {
        int n = inputs.Length;
        for (int unit = 0; unit < outputs.Length; unit += 2, layer = layer[(2 * (n + 1))..])
        {
            ReadOnlySpan<double> upper = layer[..n], lower = layer.Slice(n + 1, n);
            T a = layer[n], b = layer[(2 * n) + 1];
            for (int i = 0; i < n; i++)
            {
                a = T.MultiplyAdd(inputs[i], upper[i], a);
                b = T.MultiplyAdd(inputs[i], lower[i], b);
            }

            outputs[unit] = T.Max(a, floor);
            outputs[unit + 1] = T.Max(b, floor);
        }
    }

    [InlineArray(HiddenCount)]
    private struct Units<T>
    {
        private T _first;
    }
}
