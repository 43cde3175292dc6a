using System.Diagnostics;

namespace Sets.Planning.Optimisation;

/// <summary>
/// Gauss-Newton differential dynamic programming by multiple shooting: the states are unknowns too, so it starts from a course with
/// gaps in it, and closes them as it goes. Each time that it settles, the objective's constraints are tightened.
/// </summary>
internal sealed unsafe class Ddp
{
    /// <summary>It has settled when a step is expected to gain less than this share of the cost, or after so many steps.</summary>
    private const double Settled = 0.01, MostSteps = 6;

    /// <summary>
    /// The factor by which penalties then stiffen. It gives up if it settles at this many times the cost of the whole duration.
    /// </summary>
    private const double Tightening = 3, Hopeless = 50;

    /// <summary>In units: the worst violation for each step of pace, and the summed gaps, at which a course is all but feasible.</summary>
    private const double SmallViolation = 0.004, SmallGaps = 0.05;

    /// <summary>In a hurry, so many times as much will do.</summary>
    private const double Rough = 3;

    /// <summary>A whole step may raise the merit by this share, which lets it follow a curved valley.</summary>
    private const double Leniency = 0.5;

    /// <summary>While gaps are open, a step that closes them may raise the cost so many times.</summary>
    private const double PriceOfClosing = 10;

    private const double FirstDamping = 10, LeastDamping = 0.03, MostDamping = 1e5;

    private const int MostIterations = 60;

    private readonly Guide _guide;
    private readonly Stages _stages;
    private readonly BackwardPass _backward;
    private readonly CourseLanes _lanes;
    private readonly Course _trial;
    private readonly double[] _error, _change;

    public Ddp(Problem problem)
    {
        (int n, int m, int horizon) = (problem.Model.DynamicStateCount, problem.Model.Inputs.Count, problem.Options.Horizon);
        _guide = problem.Guide;
        _stages = new Stages(n, m, horizon);
        _trial = new Course(n, m, horizon);
        _error = new double[_stages.Width];
        _change = new double[n];
        Objective = new Objective(problem.Guide, horizon);
        _backward = new BackwardPass(_stages);
        _lanes = Widths.Create<CourseLanes>(typeof(CourseLanes<>), problem.Options, problem, _stages, Objective);
    }

    public Objective Objective { get; }

    /// <summary>Whether any course will do that roughly meets its constraints, however long it takes.</summary>
    public bool IsHurried { get; set; }

    /// <summary>All that it has done, in plain steps.</summary>
    public long Work { get; set; }

    /// <summary>
    /// Improves a course under the objective as it was begun, until a judge accepts it or it seems that none will. Without a judge, it
    /// goes on until it has settled with its constraints all but met.
    /// </summary>
    /// <param name="course">The guess, and then the result.</param>
    /// <param name="judge">
    /// Is shown each course that is near enough to meeting its constraints, while <see cref="Correct"/> fits it.
    /// </param>
    /// <param name="mostWork">Of <see cref="Work"/>.</param>
    /// <param name="deadline">Ends it early.</param>
    public bool Solve(Course course, Func<bool>? judge, double mostWork, in Deadline deadline)
    {
        double damping = FirstDamping;
        long took = 0;
        for (int iteration = 0, since = 0; iteration < MostIterations && damping < MostDamping; iteration++)
        {
            if (Work >= mostWork || !deadline.Leaves(2 * took))
            {
                return false;
            }

            long began = Stopwatch.GetTimestamp();
            Work += (long)_stages.Width * course.Steps;
            (double cost, double gaps) = _lanes.Measure(course, linearizes: true);
            double expected = _backward.Solve(course.Steps, damping / course.Steps), violation = Objective.Violation(course);
            bool hasSettled = (gaps < SmallGaps && Math.Abs(expected) < Settled * cost) || ++since > MostSteps;
            bool isNear = Math.Max(violation / (SmallViolation * course.EvenPace), gaps / SmallGaps) < (IsHurried ? Rough : 1);
            if (isNear && (judge is null ? hasSettled || IsHurried : judge()))
            {
                return true;
            }

            if (hasSettled && cost > Hopeless)
            {
                return false;
            }

            if (hasSettled)
            {
                Objective.Tighten(course, Tightening);
                since = 0;
            }
            else
            {
                double share = TakeStep(course, cost, gaps, expected);
                damping = Math.Max(LeastDamping, damping * (share == 1 ? 0.4 : share >= 0.5 ? 1 : share > 0 ? 2.5 : 10));
            }

            took = Stopwatch.GetTimestamp() - began;
        }

        return false;
    }

    /// <summary>Writes a course's input for a state that has strayed from it, by the last solution's feedback.</summary>
    public void Correct(Course course, int step, ReadOnlySpan<double> state, Span<double> input)
    {
        for (int i = 0; i < _stages.N; i++)
        {
            _error[i] = (state[i] - course.State(step)[i]) / _guide.Units.Size[i];
        }

        _error[_stages.N] = 1;
        for (int j = 0; j < input.Length; j++)
        {
            int at = (step * _stages.M) + j;
            input[j] = Objective.Limits[j].Changed(
                course.Inputs[at], Dense.Dot(_stages.Gains.AsSpan(at * _stages.Width, _stages.N + 1), _error));
        }
    }

    /// <summary>
    /// Takes the greatest of 1, ½, ¼ and so on of the solution that lowers the cost and the gaps, at a price that makes it pay.
    /// </summary>
    private double TakeStep(Course course, double cost, double gaps, double expected)
    {
        double price = Math.Max(1 + cost, 2 * expected / (gaps + 1e-300));
        for (double share = 1; share > 0.05; share /= 2)
        {
            Work += 2 * course.Steps;
            Predict(course, share);
            (double trialCost, double trialGaps) = _lanes.Measure(_trial, linearizes: false);
            bool closes = gaps > SmallGaps / 2 && trialGaps < (1 - (share / 2)) * gaps
                && trialCost < PriceOfClosing * (1 + cost + Math.Max(expected, 0));
            if (closes || trialCost + (price * trialGaps) < (cost + (price * gaps)) * (1 + (Leniency * share)))
            {
                course.CopyFrom(_trial);
                return share;
            }
        }

        return 0;
    }

    /// <summary>Follows a share of the solution through the linearised dynamics.</summary>
    private void Predict(Course course, double share)
    {
        int n = _stages.N, m = _stages.M, w = _stages.Width;
        ReadOnlySpan<double> size = _guide.Units.Size.AsSpan(0, n);
        ReadOnlySpan<InputLimits> limits = Objective.Limits.AsSpan(0, m);
        _trial.CopyFrom(course);
        Array.Clear(_error);
        _error[n] = share;
        fixed (double* error = _error, change = _change, dynamics = _stages.Dynamics, gains = _stages.Gains)
        fixed (double* states = _trial.States, inputs = _trial.Inputs)
        {
            double* row = dynamics, gain = gains, state = states + n, input = inputs;
            for (int k = 0; k < course.Steps; k++)
            {
                for (int j = 0; j < limits.Length; j++, gain += w, input++)
                {
                    double changed = limits[j].Changed(*input, Dot(gain, error, n + 1));
                    error[n + 1 + j] = (changed - *input) * limits[j].PerUnit;
                    *input = changed;
                }

                for (int i = 0; i < n; i++, row += w)
                {
                    change[i] = Dot(row, error, n + 1 + m);
                }

                for (int i = 0; i < size.Length; i++)
                {
                    *state++ += (error[i] = change[i]) * size[i];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double* a, double* b, int count) => MatrixProduct<Scalar>.Dot((Scalar*)a, (Scalar*)b, count).Value;
}
