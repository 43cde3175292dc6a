using static Sets.Nodes.SquareMatrices;

namespace Sets.Nodes;

/// <summary>
/// A brake for a model that has none. At each step it linearises the model, and takes the first of the inputs that leave it least
/// in motion a little later: a Riccati recursion whose cost is |x⁺ − x|². It seeks rest anywhere, so it needs no equilibrium to be given.
/// </summary>
/// <param name="moves">How many inputs it looks ahead. The motion under the last is what counts.</param>
/// <param name="doublings">Each input is held for two to this power of the model's steps.</param>
internal sealed class RestFeedback(int moves, int doublings)
{
    /// <summary>Motion, in units a second, that is only rounding.</summary>
    private const double Still = 1e-9;

    private const double Nudge = 1e-6;

    /// <summary>
    /// The cost of the motion on the way, and of an input, beside that of the motion at the end. They are small, so that it brakes hard.
    /// </summary>
    private const double OnTheWay = 1e-2, Effort = 1e-8;

    public static void Nominal(Model model, ReadOnlySpan<double> state, double time, Span<double> input)
    {
        var nominal = new Scalar[input.Length];
        model.NominalInput(Scalar.Of(state), new Scalar[input.Length], nominal);
        for (int j = 0; j < input.Length; j++)
        {
            input[j] = Math.Clamp(nominal[j].Value, model.Inputs[j].Min, model.Inputs[j].Max);
        }
    }

    public void Steer(Model model, ReadOnlySpan<double> state, double time, Span<double> input)
    {
        Nominal(model, state, time, input);
        if (Linearise(model, state, input, time) is not { } rates)
        {
            return;
        }

        int n = model.DynamicStateCount, size = rates.Length;
        double[][] step = Square(size, (i, j) => (i == j ? 1 : 0) + (model.TimeStep * rates[i][j]));
        for (int i = 0; i < doublings; i++)
        {
            step = Product(step, step);
        }

        double[][] motion = Product(Transposed(rates), rates), back = Transposed(step), cost = Square(size, (_, _) => 0), stage = cost;
        double small = model.TimeStep * model.TimeStep;
        for (int move = 0; move < moves; move++)
        {
            double[][] later = Product(back, Product(cost, step));
            double weight = move == 0 ? 1 : OnTheWay * small;
            stage = Square(size, (i, j) => later[i][j] + (weight * motion[i][j]) + (i == j && i > n ? Effort * small : 0));
            EliminateInputs(stage, n);
            cost = Square(size, (i, j) => i <= n && j <= n ? stage[i][j] : 0);
        }

        // Here δx is zero, so each input follows from the constant and the inputs before it.
        var best = new double[size];
        best[n] = 1;
        for (int i = n + 1; i < size; i++)
        {
            best[i] = -stage[i].Take(i).Zip(best, (a, b) => a * b).Sum() / stage[i][i];
            input[i - n - 1] += best[i] * HalfRange(model.Inputs[i - n - 1]);
        }
    }

    private static double HalfRange(Variable input) => (input.Max - input.Min) / 2;

    /// <summary>The rates of (δx, 1, δu) as a linear map of it, with δu in half ranges. Null if the model is at rest already.</summary>
    private static double[][]? Linearise(Model model, ReadOnlySpan<double> state, ReadOnlySpan<double> input, double time)
    {
        int n = model.DynamicStateCount;
        double[] x = [.. state], u = [.. input], rate = Rate();
        if (rate.All(value => Math.Abs(value) < Still))
        {
            return null;
        }

        double[][] columns =
        [
            .. Enumerable.Range(0, n).Select(i => Slope(x, i, 1)),
            rate,
            .. Enumerable.Range(0, u.Length).Select(j => Slope(u, j, HalfRange(model.Inputs[j]))),
        ];
        return Square(columns.Length, (i, j) => i < n ? columns[j][i] : 0);

        double[] Rate()
        {
            var after = new Scalar[x.Length];
            model.Advance(Scalar.Of(x), Scalar.Of(u), time, after);
            return [.. after.Take(n).Select((value, i) => (value.Value - x[i]) / model.TimeStep)];
        }

        double[] Slope(double[] values, int index, double unit)
        {
            double kept = values[index];
            values[index] += Nudge * unit;
            double[] nudged = Rate();
            values[index] = kept;
            return [.. nudged.Zip(rate, (a, b) => (a - b) / Nudge)];
        }
    }

    /// <summary>Minimises a quadratic form over the inputs, last first. Each one's row is left to say what its best value is.</summary>
    private static void EliminateInputs(double[][] form, int states)
    {
        for (int pivot = form.Length - 1; pivot > states; pivot--)
        {
            for (int i = 0; i < pivot; i++)
            {
                AddTo(form[i], form[pivot], -form[i][pivot] / form[pivot][pivot]);
            }
        }
    }
}
