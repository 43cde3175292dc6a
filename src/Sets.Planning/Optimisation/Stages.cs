namespace Sets.Planning.Optimisation;

/// <summary>
/// The linear-quadratic problem about a course, in units, and its solution. A step's coordinates are the states, then a constant 1 that
/// carries the gaps and the slopes, then the inputs and the pace. Rows are padded to whole vectors.
/// </summary>
internal sealed class Stages
{
    private const long MostBytes = 1L << 30;

    public Stages(int n, int m, int horizon)
    {
        N = n;
        M = m + 1;
        Width = (N + 1 + M + 3) & ~3;
        if ((long)horizon * (N + M) * Width * 2 * sizeof(double) > MostBytes)
        {
            throw new ArgumentException($"Without must have the optimiser for a horizon of {horizon}: it needs over {MostBytes >> 20} MB.");
        }

        Dynamics = new double[checked(horizon * N * Width)];
        Slopes = new double[(horizon + 1) * Width];
        Curvatures = new double[checked((horizon + 1) * N * N)];
        IsCurved = new bool[horizon + 1];
        Gains = new double[horizon * M * Width];
        Room = new double[horizon * M * 2];
        InputCurvature = new double[M];
    }

    public int N { get; }

    /// <summary>With the pace.</summary>
    public int M { get; }

    public int Width { get; }

    /// <summary>[A gap B], for each step.</summary>
    public double[] Dynamics { get; }

    public double[] Slopes { get; }

    /// <summary>Of the states, where <see cref="IsCurved"/>.</summary>
    public double[] Curvatures { get; }

    public bool[] IsCurved { get; }

    /// <summary>The same at every step.</summary>
    public double[] InputCurvature { get; }

    /// <summary>The least and the most by which each input may change.</summary>
    public double[] Room { get; }

    /// <summary>[K k]: the change of each input is K·δx + k.</summary>
    public double[] Gains { get; }

    /// <summary>Adds ½·weight·(lack + normal·δx)².</summary>
    public void AddPenalty(int step, double weight, double lack, ReadOnlySpan<double> normal)
    {
        Dense.AddScaled(weight * lack, normal, Slopes.AsSpan(step * Width));
        Span<double> curvature = Curve(step);
        for (int i = 0; i < N; i++)
        {
            Dense.AddScaled(weight * normal[i], normal[i] == 0 ? [] : normal, curvature[(i * N)..]);
        }
    }

    /// <summary>A step's curvature, for adding to.</summary>
    public Span<double> Curve(int step)
    {
        Span<double> curvature = Curvatures.AsSpan(step * N * N, N * N);
        if (!IsCurved[step])
        {
            IsCurved[step] = true;
            curvature.Clear();
        }

        return curvature;
    }
}
