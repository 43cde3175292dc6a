namespace Sets.Planning.Exploration;

/// <summary>What the end of a branch is worth to each way of choosing where to grow.</summary>
/// <param name="Wanted">The goals that it still wants, as a hash.</param>
/// <param name="Thrift">Of two ways to one place, the greater is the better: it lost less reward, or took less time.</param>
/// <param name="Nearness">Of two places, the greater is the nearer to a goal, or else pays more.</param>
/// <param name="Promise">Of two nodes of one depth, the greater has earned more, or is about to.</param>
/// <param name="Hope">What a plan would earn that went on from there as it does now.</param>
/// <param name="Ceiling">What it would earn if every later step paid in full, without its end's worth.</param>
internal readonly record struct Prospect(long Wanted, double Thrift, double Nearness, double Promise, double Hope, double Ceiling)
{
    /// <summary>The branches for which the present reward is taken to last, in a promise.</summary>
    private const double Foresight = 4;

    /// <summary>The terminal reward and the progress, as if the plan ended there.</summary>
    public double End { get; init; }

    public static Prospect Of(Problem problem, ReadOnlySpan<double> point, int depth, double earned, double weight)
    {
        Guide guide = problem.Guide;
        ReadOnlySpan<double> state = point[..problem.StateCount];
        int step = depth * problem.BranchLength, left = problem.Options.Horizon - step;
        double time = step * guide.One.TimeStep;
        double rate = weight * guide.One.Reward(Scalar.Of(state), Scalar.Of(point[problem.StateCount..]), time).Value;
        (double remaining, int nearest, long wanted) = guide.Compass.Read(state);
        double end = (weight * guide.One.TerminalReward(Scalar.Of(state), time).Value) + guide.Compass.Progress(remaining);
        return new Prospect(
            wanted,
            guide.Compass.CanArrive ? -step : earned - step,
            nearest >= 0 ? -remaining : rate,
            earned + end + (rate * Math.Min(left, Foresight * problem.BranchLength)),
            earned + end + (rate * left),
            earned + (weight * left))
        {
            End = end,
        };
    }
}
