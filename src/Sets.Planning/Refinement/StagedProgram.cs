namespace Sets.Planning.Refinement;

/// <summary>
/// A convex quadratic programme in stages. Stage k's unknown is zₖ = (xₖ₊₁, uₖ), an input and the state that it leads to:
/// <code>
/// minimise    Σ ½·zₖᵀQₖzₖ + qₖᵀzₖ + ½·ρ·|uₖ − uₖ₋₁|²
/// subject to  zₖ = Gₖ·(xₖ, uₖ),  with Gₖ = [Aₖ Bₖ; 0 I], x₀ = 0 and u₋₁ = 0,
///             cᵀzₖ + room ≥ 0 for each constraint of each stage.
/// </code>
/// A stage's constraints are the lower bound of each coordinate (c = eᵢ), the upper bound of each (c = −eᵢ), and then its planes.
/// </summary>
internal sealed class StagedProgram
{
    public StagedProgram(int horizon, int states, int inputs, int planes)
    {
        Horizon = horizon;
        Stages = horizon;
        States = states;
        Inputs = inputs;
        Size = states + inputs;
        Constraints = (2 * Size) + planes;
        Dynamics = new(horizon, Size, Size);
        Curvature = new(horizon, Size, Size);
        Slope = new(horizon, Size);
        Normals = new(horizon, planes, Size);
        Room = new(horizon, Constraints);
        for (int k = 0; k < horizon; k++)
        {
            for (int j = states; j < Size; j++)
            {
                Dynamics.Row(k, j)[j] = 1;
            }
        }
    }

    public int Horizon { get; }

    /// <summary>The stages in use, up to <see cref="Horizon"/>.</summary>
    public int Stages { get; set; }

    public int States { get; }

    public int Inputs { get; }

    /// <summary>The coordinates of a stage.</summary>
    public int Size { get; }

    /// <summary>The constraints of a stage.</summary>
    public int Constraints { get; }

    /// <summary>ρ.</summary>
    public double Smoothness { get; set; }

    /// <summary>Gₖ.</summary>
    public StageTable Dynamics { get; }

    /// <summary>Qₖ, positive semi-definite.</summary>
    public StageTable Curvature { get; }

    /// <summary>qₖ.</summary>
    public StageTable Slope { get; }

    /// <summary>The c of each plane.</summary>
    public StageTable Normals { get; }

    /// <summary>Infinite for a constraint that is absent.</summary>
    public StageTable Room { get; }

    /// <summary>cᵀz.</summary>
    public double Along(int stage, int constraint, ReadOnlySpan<double> z) =>
        constraint < Size ? z[constraint]
        : constraint < 2 * Size ? -z[constraint - Size]
        : Dot(Normals.Row(stage, constraint - (2 * Size)), z);

    /// <summary>sum += factor·c.</summary>
    public void AddNormal(int stage, int constraint, double factor, Span<double> sum)
    {
        if (constraint < 2 * Size)
        {
            sum[constraint < Size ? constraint : constraint - Size] += constraint < Size ? factor : -factor;
            return;
        }

        ReadOnlySpan<double> normal = Normals.Row(stage, constraint - (2 * Size));
        for (int i = 0; i < normal.Length; i++)
        {
            sum[i] += factor * normal[i];
        }
    }

    /// <summary>matrix += weight·ccᵀ.</summary>
    public void AddOuterProduct(int stage, int constraint, double weight, Span<double> matrix)
    {
        if (constraint < 2 * Size)
        {
            matrix[(constraint < Size ? constraint : constraint - Size) * (Size + 1)] += weight;
            return;
        }

        ReadOnlySpan<double> normal = Normals.Row(stage, constraint - (2 * Size));
        for (int i = 0; i < normal.Length; i++)
        {
            if (normal[i] != 0)
            {
                AddNormal(stage, constraint, weight * normal[i], matrix.Slice(i * Size, Size));
            }
        }
    }

    /// <summary>The objective's gradient in one stage's coordinates, at a point.</summary>
    public void Gradient(int stage, StageTable point, Span<double> gradient)
    {
        ReadOnlySpan<double> z = point[stage];
        for (int i = 0; i < Size; i++)
        {
            gradient[i] = Slope[stage][i] + Dot(Curvature.Row(stage, i), z);
        }

        for (int j = States; j < Size; j++)
        {
            double before = stage > 0 ? point[stage - 1][j] : 0, after = stage + 1 < Stages ? point[stage + 1][j] : z[j];
            gradient[j] += Smoothness * ((2 * z[j]) - before - after);
        }
    }

    /// <summary>The objective at a point: for a quadratic through the origin, zᵀ times the mean of the gradients at 0 and at z.</summary>
    public double Objective(StageTable point)
    {
        Span<double> gradient = stackalloc double[Size];
        double sum = 0;
        for (int k = 0; k < Stages; k++)
        {
            Gradient(k, point, gradient);
            sum += 0.5 * (Dot(gradient, point[k]) + Dot(Slope[k], point[k]));
        }

        return sum;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
