namespace Sets.Onboard;

/// <summary>A plan pinned to the clock. Immutable, so any thread or observer may keep it. Input k takes state k to state k + 1.</summary>
public sealed class Trajectory
{
    private readonly long _step;

    /// <param name="start">The time of state 0.</param>
    /// <param name="timeStep">Seconds a step.</param>
    /// <param name="steps">At least one.</param>
    /// <param name="states">Row by row, one more row than there are steps.</param>
    /// <param name="inputs">Row by row.</param>
    internal Trajectory(RosTime start, double timeStep, int steps, double[] states, double[] inputs)
    {
        Start = start;
        TimeStep = timeStep;
        Steps = steps;
        States = states;
        Inputs = inputs;
        StateCount = states.Length / (steps + 1);
        InputCount = inputs.Length / steps;
        _step = RosTime.FromSeconds(timeStep).Nanoseconds;
        PlannedSteps = steps;
    }

    public RosTime Start { get; }

    public RosTime End => TimeOf(Steps);

    public double TimeStep { get; }

    public int Steps { get; }

    /// <summary>The steps that a search chose. Any after them are the robot's stop.</summary>
    internal int PlannedSteps { get; init; }

    /// <summary>Whether it ends before the horizon, and so where a stop may not be possible. The loop then sees to one in time.</summary>
    internal bool IsPartial { get; init; }

    internal double Value { get; init; }

    internal int StateCount { get; }

    internal int InputCount { get; }

    internal double[] States { get; }

    internal double[] Inputs { get; }

    internal static Trajectory From(Plan plan, RosTime start, double timeStep)
    {
        int n = plan.State(0).Length, m = plan.Input(0).Length;
        double[] states = new double[(plan.Steps + 1) * n], inputs = new double[plan.Steps * m];
        plan.State(0).CopyTo(states);
        for (int step = 0; step < plan.Steps; step++)
        {
            plan.State(step + 1).CopyTo(states.AsSpan((step + 1) * n));
            plan.Input(step).CopyTo(inputs.AsSpan(step * m));
        }

        return new Trajectory(start, timeStep, plan.Steps, states, inputs) { Value = plan.Value, IsPartial = !plan.IsComplete };
    }

    internal Trajectory Worth(double value) =>
        new(Start, TimeStep, Steps, States, Inputs) { PlannedSteps = PlannedSteps, IsPartial = IsPartial, Value = value };

    /// <summary>The same motion, on a clock that has jumped by some seconds.</summary>
    internal Trajectory ShiftedBy(double seconds) => new(Start + seconds, TimeStep, Steps, States, Inputs) { PlannedSteps = PlannedSteps };

    public ReadOnlySpan<double> State(int step) => States.AsSpan(step * StateCount, StateCount);

    public ReadOnlySpan<double> Input(int step) => Inputs.AsSpan(step * InputCount, InputCount);

    public RosTime TimeOf(int step) => new(Start.Nanoseconds + (step * _step));

    /// <summary>The step that is under way at a time: 0 before the start, <see cref="Steps"/> after the end.</summary>
    public int StepAt(RosTime time) => (int)Math.Clamp((time.Nanoseconds - Start.Nanoseconds) / _step, 0, Steps);

    internal int NearestStep(RosTime time) => StepAt(time + (TimeStep / 2));

    /// <summary>The input at a time. The last is held after the end.</summary>
    public ReadOnlySpan<double> InputAt(RosTime time) => Input(Math.Min(StepAt(time), Steps - 1));

    /// <summary>The state at a time, interpolated linearly. The last is held after the end.</summary>
    public double[] StateAt(RosTime time)
    {
        int step = StepAt(time);
        double[] state = State(step).ToArray();
        double share = step == Steps ? 0 : (time - TimeOf(step)) / TimeStep;
        for (int i = 0; i < state.Length && share > 0; i++)
        {
            state[i] += share * (State(step + 1)[i] - state[i]);
        }

        return state;
    }
}
