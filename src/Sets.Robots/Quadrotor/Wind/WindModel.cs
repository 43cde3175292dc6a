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
    public void Predict<T>(ReadOnlySpan<T> state, in T thrust, in T fanSpeed, ref Loads<T> loads)
        where T : unmanaged, ILane<T>
    {
        Unsafe.SkipInit(out Units<T> first);
        Unsafe.SkipInit(out Units<T> second);
        Features(state, thrust, fanSpeed, first);
        Evaluate<T>(first, second);
        (loads.ForceX, loads.ForceY, loads.ForceZ, loads.Roll, loads.Pitch, loads.Yaw) = (
            second[0], second[1], second[2], second[3], second[4], second[5]);
    }

    /// <param name="features">Overwritten. Both spans are as long as a hidden layer.</param>
    /// <param name="outputs">Receives the three forces and the three torques.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate<T>(Span<T> features, Span<T> outputs)
        where T : unmanaged, ILane<T>
    {
        Apply(Layers[0], features[..FeatureCount], outputs, HiddenCount, 0);
        Apply(Layers[1], outputs, features, HiddenCount, 0);
        Apply(Layers[2], features, outputs, OutputCount, double.NegativeInfinity);
    }

    /// <summary>All of a layer's sums at once, in registers. A layer with fewer units repeats its last.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static unsafe void Apply<T>(double[] layer, ReadOnlySpan<T> inputs, Span<T> outputs, int units, double floor)
        where T : unmanaged, ILane<T>
    {
        nint row = inputs.Length + 1, row3 = 3 * row, row5 = 5 * row, row6 = Math.Min(6, units - 1) * row, row7 = (units - 1) * row;
        fixed (double* weights = layer.AsSpan(0, units * (int)row))
        {
            double* w = weights + inputs.Length;
            T a = w[0], b = w[row], c = w[2 * row], d = w[row3], e = w[4 * row], f = w[row5], g = w[row6], h = w[row7];
            w = weights;
            foreach (T x in inputs)
            {
                a = T.MultiplyAdd(w[0], x, a);
                b = T.MultiplyAdd(w[row], x, b);
                c = T.MultiplyAdd(w[2 * row], x, c);
                d = T.MultiplyAdd(w[row3], x, d);
                e = T.MultiplyAdd(w[4 * row], x, e);
                f = T.MultiplyAdd(w[row5], x, f);
                g = T.MultiplyAdd(w[row6], x, g);
                h = T.MultiplyAdd(w[row7], x, h);
                w++;
            }

            T least = floor;
            outputs = outputs[..HiddenCount];
            (outputs[0], outputs[1], outputs[2], outputs[3]) = (T.Max(a, least), T.Max(b, least), T.Max(c, least), T.Max(d, least));
            (outputs[4], outputs[5], outputs[6], outputs[7]) = (T.Max(e, least), T.Max(f, least), T.Max(g, least), T.Max(h, least));
        }
    }

    [InlineArray(HiddenCount)]
    private struct Units<T>
    {
        private T _first;
    }
}
