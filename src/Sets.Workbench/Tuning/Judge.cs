namespace Sets.Workbench;

/// <summary>
/// Scores a node's cycles by the model, the reward and the horizon of the study's starting parameters. A candidate's own opinion of its
/// plans never counts, so it gains nothing by a kinder reward, a shorter horizon or a stronger model.
/// </summary>
/// <param name="reference">The robot under the starting parameters.</param>
internal sealed class Judge(Robot reference)
{
    private readonly Model _model = reference.NewModel(isForGate: true);
    private RosTime? _last;
    private double _rate;

    /// <summary>The reward, from 0 to 1, integrated over the seconds so far.</summary>
    public double Earned { get; private set; }

    public double Seconds { get; private set; }

    public double LongestSearch { get; private set; }

    /// <summary>For a closed loop: the reward of each command, in the state that the robot has really reached.</summary>
    public void WatchRobot(Cycle cycle)
    {
        Advance(cycle);
        _rate = 0;
        if (cycle is { World: { } world, Command: { } command })
        {
            double[] state = [.. world.State];
            world.Amend(state, world.State);
            reference.Prepare(_model, world, cycle.Time, state);
            _rate = Step(state, [.. command], 0).Reward;
        }
    }

    /// <summary>
    /// For a bag, whose robot follows no new plan: the mean reward of each published trajectory's inputs, rolled out over the reference
    /// horizon. One that is shorter ends in the robot's stop, and one that becomes unsafe earns no more.
    /// </summary>
    public void WatchPlans(Cycle cycle)
    {
        Advance(cycle);
        if (cycle.World is not { } world)
        {
            _rate = 0;
        }
        else if (cycle.Trajectory is { } plan)
        {
            _rate = MeanReward(plan, world);
        }
    }

    private void Advance(Cycle cycle)
    {
        double elapsed = Math.Max(0, cycle.Time - (_last ?? cycle.Time));
        Earned = Earned + (_rate * elapsed);
        Seconds = Seconds + elapsed;
        _last = cycle.Time;
        LongestSearch = Math.Max(LongestSearch, cycle.Search?.Statistics.Seconds ?? 0);
    }

    private double MeanReward(Trajectory plan, Snapshot world)
    {
        double[] state = plan.State(0).ToArray(), input = new double[plan.InputCount];
        reference.Prepare(_model, world, plan.Start, state);
        double total = 0;
        for (int step = 0; step < reference.Planner.Horizon; step++)
        {
            double time = step * _model.TimeStep;
            RosTime middle = plan.Start + time + (_model.TimeStep / 2);
            plan.InputAt(middle).CopyTo(input);
            if (middle > plan.End)
            {
                reference.StopInput(_model, state, time, input);
            }

            (double reward, bool isSafe) = Step(state, input, time);
            if (!isSafe)
            {
                break;
            }

            total += reward;
        }

        return total / reference.Planner.Horizon;
    }

    /// <summary>Clips the input to the reference limits, and moves the state on.</summary>
    private (double Reward, bool IsSafe) Step(double[] state, double[] input, double time)
    {
        Gate.Clip(_model, input);
        bool isSafe = _model.TryStep([.. state], input, time, state);
        double reward = _model.Reward<Scalar>(Scalar.Of(state), Scalar.Of(input), time + _model.TimeStep).Value;
        return (double.IsFinite(reward) ? Math.Clamp(reward, 0, 1) : 0, isSafe);
    }
}
