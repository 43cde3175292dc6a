namespace Sets.Planning.Optimisation;

/// <summary>
/// The optimiser's trajectory, which need be neither continuous nor safe. A step's last input is its pace: how many of the model's
/// steps it stands for, which need not be a whole number. So a coarse course is cheap, and the duration is a thing to optimise.
/// </summary>
internal sealed class Course(int n, int m, int horizon)
{
    public double[] States { get; } = new double[(horizon + 1) * n];

    public double[] Inputs { get; } = new double[(horizon + 1) * (m + 1)];

    public int Steps { get; set; }

    /// <summary>The pace that it was sampled at.</summary>
    public double EvenPace { get; private set; }

    /// <summary>In the model's steps.</summary>
    public double Duration
    {
        get
        {
            double sum = 0;
            for (int k = 0; k < Steps; k++)
            {
                sum += Pace(k);
            }

            return sum;
        }
    }

    public Span<double> State(int step) => States.AsSpan(step * n, n);

    /// <summary>Without the pace.</summary>
    public Span<double> Input(int step) => Inputs.AsSpan(step * (m + 1), m);

    public ref double Pace(int step) => ref Inputs[(step * (m + 1)) + m];

    public void CopyFrom(Course other)
    {
        Steps = other.Steps;
        EvenPace = other.EvenPace;
        Array.Copy(other.States, States, (Steps + 1) * n);
        Array.Copy(other.Inputs, Inputs, Steps * (m + 1));
    }

    /// <summary>Becomes the first steps of a plan.</summary>
    public void CopyFrom(Plan plan, int steps)
    {
        Steps = 0;
        plan.State(0)[..n].CopyTo(State(0));
        Append(plan, 0, steps);
    }

    public void Append(Plan plan, int first, int end)
    {
        for (int k = first; k < end; k++)
        {
            plan.Input(k).CopyTo(Input(Steps));
            Pace(Steps++) = 1;
            plan.State(k + 1)[..n].CopyTo(State(Steps));
        }
    }

    /// <summary>Becomes the other, in so many steps of an even pace.</summary>
    public void Resample(Course other, int steps, double pace)
    {
        double each = other.Duration / steps, passed = 0;
        Steps = steps;
        EvenPace = pace;
        for (int k = 0, from = 0; k <= steps; k++)
        {
            for (; from < other.Steps - 1 && passed + other.Pace(from) <= k * each; from++)
            {
                passed += other.Pace(from);
            }

            double share = ((k * each) - passed) / other.Pace(from);
            for (int i = 0; i < n; i++)
            {
                State(k)[i] = double.Lerp(other.State(from)[i], other.State(from + 1)[i], share);
            }

            // The input is the mean over the new step, as far as two of the old ones cover it.
            double later = from < other.Steps - 1 ? Math.Clamp(1 - ((1 - share) * other.Pace(from) / each), 0, 1) : 0;
            for (int j = 0; j < m; j++)
            {
                Input(k)[j] = double.Lerp(other.Input(from)[j], other.Input(later > 0 ? from + 1 : from)[j], later);
            }

            Pace(k) = pace;
        }
    }
}
