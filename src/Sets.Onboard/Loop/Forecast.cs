namespace Sets.Onboard;

/// <summary>Where the robot will be when a new trajectory starts.</summary>
/// <param name="Time">When.</param>
/// <param name="State">The state then.</param>
/// <param name="LastInput">The input just before.</param>
/// <param name="IsJoined">Whether the state is that of the trajectory under way.</param>
internal sealed record Forecast(RosTime Time, double[] State, double[] LastInput, bool IsJoined)
{
    /// <summary>The seconds for which the last input will have been in force.</summary>
    public double LastInputAge { get; init; } = double.PositiveInfinity;

    /// <summary>With no measurement, the robot is taken to be on its trajectory.</summary>
    public static Forecast Along(Trajectory trajectory, RosTime time) =>
        new Forecast(time, trajectory.StateAt(time), [], true).After(trajectory);

    /// <summary>From a measurement. It changes the model.</summary>
    public static Forecast From(Snapshot world, Timeline published, RosTime time, Robot robot, Model model)
    {
        Forecast forecast = IsOnCourse(world, published, robot) && published.At(time) is { } next && time <= next.End
            ? Along(next, time)
            : Integrate(world, published, time, robot, model);
        world.Amend(forecast.State, published.At(time - 1e-9)?.StateAt(time));
        return forecast;
    }

    public static bool IsOnCourse(Snapshot world, Timeline published, Robot robot) =>
        (published.At(world.Stamp) ?? published.Latest) is { } trajectory && robot.Joins(world.State, trajectory.StateAt(world.Stamp));

    private static Forecast Integrate(Snapshot world, Timeline published, RosTime time, Robot robot, Model model)
    {
        double[] state = [.. world.State], input = new double[model.Inputs.Count];
        robot.Prepare(model, world, world.Stamp, state);
        for (RosTime from = world.Stamp, to; from < time; from = to)
        {
            to = published.NextChange(from, time - from < model.TimeStep ? time : from + model.TimeStep);
            if (published.At(from) is { } trajectory && from < trajectory.End)
            {
                trajectory.InputAt(from).CopyTo(input);
            }
            else
            {
                robot.StopInput(model, state, from - world.Stamp, input);
            }

            robot.Carry(model, state, input, from - world.Stamp, to - from);
        }

        var forecast = new Forecast(time, state, input, false);
        return published.At(time - 1e-9) is { } last && time <= last.End ? forecast.After(last) : forecast;
    }

    private Forecast After(Trajectory trajectory)
    {
        int step = Math.Min(trajectory.StepAt(Time - 1e-9), trajectory.Steps - 1);
        return this with { LastInput = trajectory.Input(step).ToArray(), LastInputAge = Math.Max(Time - trajectory.TimeOf(step), 0) };
    }
}
