using System.Runtime.Intrinsics;

namespace Sets.Planning.Optimisation;

/// <summary>Solves the <see cref="Stages"/> by one Riccati sweep, with each input kept in its box.</summary>
/// <remarks>Vectors hold neighbouring columns, and no sum runs across one, so the result is the same on every processor.</remarks>
internal sealed unsafe class BackwardPass(Stages stages)
{
    private readonly int _n = stages.N, _m = stages.M, _w = stages.Width;

    /// <param name="steps">How many stages there are.</param>
    /// <param name="damping">The cost of a squared change of any coordinate.</param>
    /// <returns>The change in cost that the whole step is expected to bring.</returns>
    public double Solve(int steps, double damping)
    {
        int n = _n, w = _w;

        // A product writes three rows at a time, and so up to two beyond the last.
        double* value = stackalloc double[(w + 2) * w], product = stackalloc double[(w + 2) * w], q = stackalloc double[(w + 2) * w];
        double expected = 0;
        fixed (double* dynamics = stages.Dynamics, gains = stages.Gains, room = stages.Room)
        {
            AddCost(steps, value);
            for (int k = steps - 1; k >= 0; k--)
            {
                // Q = Fᵀ·V·F, where F's unwritten last row keeps the constant 1.
                double* f = dynamics + (k * n * w);
                Multiply(value, w, 1, f, product, n);
                for (int i = 0; i < n; i++)
                {
                    expected += f[(i * w) + n] * (value[(i * w) + n] + (0.5 * product[(i * w) + n]));
                    product[(i * w) + n] += value[(i * w) + n];
                }

                Multiply(f, 1, w, product, q, n + 1 + _m);
                AddCost(k, q);
                for (int j = 0; j <= n + _m; j++)
                {
                    q[j * (w + 1)] += damping + (j > n ? stages.InputCurvature[j - n - 1] : 0);
                }

                expected += Eliminate(q, room + (k * _m * 2), gains + (k * _m * w), value);
            }
        }

        return expected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(double factor, double* x, double* y, int count)
    {
        var scale = Vector256.Create(factor);
        for (int i = 0; i < count; i += 4)
        {
            Vector256.MultiplyAddEstimate(scale, Vector256.Load(x + i), Vector256.Load(y + i)).Store(y + i);
        }
    }

    /// <summary>C = A·B, over the n rows of B. Entry (i, l) of A is at i·across + l·down.</summary>
    private void Multiply(double* a, int across, int down, double* b, double* c, int rows)
    {
        nint n = _n, w = _w;
        for (nint i = 0; i < rows; i += 3)
        {
            nint second = i + 1 < rows ? across : 0, third = i + 2 < rows ? 2 * across : 0;
            for (nint j = 0; j < w; j += 4)
            {
                Vector256<double> c0 = default, c1 = default, c2 = default;
                for (double* x = a + (i * across), y = b + j, end = y + (n * w); y < end; x += down, y += w)
                {
                    var row = Vector256.Load(y);
                    c0 = Vector256.MultiplyAddEstimate(Vector256.Create(*x), row, c0);
                    c1 = Vector256.MultiplyAddEstimate(Vector256.Create(x[second]), row, c1);
                    c2 = Vector256.MultiplyAddEstimate(Vector256.Create(x[third]), row, c2);
                }

                double* to = c + (i * w) + j;
                c0.Store(to);
                c1.Store(to + w);
                c2.Store(to + (2 * w));
            }
        }
    }

    private void AddCost(int step, double* q)
    {
        int n = _n, w = _w;
        ReadOnlySpan<double> slope = stages.Slopes.AsSpan(step * w, n + 1 + _m);
        for (int j = 0; j < slope.Length; j++)
        {
            q[(j * w) + n] += slope[j];
        }

        for (int i = 0; i < n && stages.IsCurved[step]; i++)
        {
            Dense.AddScaled(1, stages.Curvatures.AsSpan(((step * n) + i) * n, n), new Span<double>(q + (i * w), n));
        }
    }

    /// <summary>Chooses the inputs' gains, and writes the value of the step before.</summary>
    /// <returns>What the inputs' change gains.</returns>
    private double Eliminate(double* q, double* room, double* gain, double* value)
    {
        int n = _n, m = _m, w = _w;
        double* inputs = q + ((n + 1) * w);
        SolveInBox(inputs, room, gain);
        double gained = 0;
        for (int j = 0; j < m; j++)
        {
            double slope = inputs[(j * w) + n];
            for (int other = 0; other < m; other++)
            {
                slope += 0.5 * inputs[(j * w) + n + 1 + other] * gain[(other * w) + n];
            }

            gained += slope * gain[(j * w) + n];
            for (int i = 0; i < n; i++)
            {
                AddScaled(inputs[(j * w) + i], gain + (j * w), q + (i * w), n + 1);
            }
        }

        for (int i = 0; i < n; i++)
        {
            value[(i * w) + n] = q[(i * w) + n];
            for (int j = 0; j <= i; j++)
            {
                value[(i * w) + j] = value[(j * w) + i] = 0.5 * (q[(i * w) + j] + q[(j * w) + i]);
            }
        }

        return gained;
    }

    /// <summary>
    /// An active set: an input that would leave its box is held at the edge, and let go if the cost falls inward from there.
    /// </summary>
    private void SolveInBox(double* rows, double* room, double* gain)
    {
        int n = _n, m = _m, w = _w, held = 0;
        double* edge = stackalloc double[m];
        for (int j = 0; j < m; j++)
        {
            double low = room[2 * j], high = room[(2 * j) + 1];
            held |= (low > -1e-9 || high < 1e-9) && j < 31 ? 1 << j : 0;
            edge[j] = low > -1e-9 ? low : high;
        }

        for (int round = 0, before = -1; held != before && round <= m + 2; round++)
        {
            before = held;
            SolveHolding(rows, held, edge, gain);
            for (int j = 0; j < m; j++)
            {
                double wish = gain[(j * w) + n];
                gain[(j * w) + n] = edge[j] = double.MinNative(double.MaxNative(wish, room[2 * j]), room[(2 * j) + 1]);
                held |= edge[j] != wish && j < 31 ? 1 << j : 0;
            }

            for (int j = 0; j < m && held == before && round < m; j++)
            {
                double slope = rows[(j * w) + n] + Dense.Dot(new(rows + (j * w) + n + 1, m), new(edge, m));
                bool isInward = slope < 0 ? edge[j] < room[(2 * j) + 1] : edge[j] > room[2 * j];
                held &= isInward ? ~(1 << j) : ~0;
            }
        }
    }

    /// <summary>
    /// Gauss-Jordan elimination on −[Qux qu Quu]. The block of the free inputs is positive definite, so it needs no pivoting.
    /// </summary>
    private void SolveHolding(double* rows, int held, double* edge, double* gain)
    {
        int n = _n, m = _m, w = _w;
        for (int j = 0; j < m; j++)
        {
            bool isHeld = ((held >> j) & 1) != 0;
            for (int i = 0; i < w; i += 4)
            {
                (isHeld ? default : Vector256.Load(rows + (j * w) + i)).Store(gain + (j * w) + i);
            }

            if (isHeld)
            {
                gain[(j * w) + n] = edge[j];
                gain[(j * w) + n + 1 + j] = -1;
            }
        }

        for (int j = 0; j < m; j++)
        {
            double* pivot = gain + (j * w);
            for (var (i, scale) = (0, Vector256.Create(-1 / pivot[n + 1 + j])); i < w && ((held >> j) & 1) == 0; i += 4)
            {
                (Vector256.Load(pivot + i) * scale).Store(pivot + i);
            }

            for (int other = 0; other < m; other++)
            {
                if (other != j && ((held >> other) & 1) == 0)
                {
                    AddScaled(gain[(other * w) + n + 1 + j], pivot, gain + (other * w), w);
                }
            }
        }
    }
}
