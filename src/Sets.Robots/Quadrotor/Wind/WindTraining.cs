using Sets.Nodes;

namespace Sets.Robots.Quadrotor;

/// <summary>The command <c>train-wind</c>.</summary>
internal static class WindTraining
{
    /// <summary>Seconds at each fan setting, as in the paper.</summary>
    private const double FlightSeconds = 120;

    /// <summary>
    /// The last fifth of each flight is held out. Samples picked at random would have their neighbours among the fitted ones.
    /// </summary>
    private const double FittedShare = 0.8;

    private const int FewestSamples = 50, MostBatches = 40_000, BatchesPerSample = 10;

    public static Tool Tool { get; } = new(QuadrotorRobot.Kind, "train-wind", "Fits the quadrotor's wind model to logged flights.", Run)
    {
        Files = ("LOG", "Tables (.csv, .tsv, .txt) or bags of the quadrotor's flights. With none, it flies five in simulation."),
        Output = ("wind_model.yaml", "Writes the model, for the parameter wind.model."),
    };

    private static bool Run(ToolRun run)
    {
        QuadrotorRobot robot = run.Configure(p => new QuadrotorRobot(p));
        Airframe airframe = robot.Settings.Airframe;

        // The one seed gives every simulated flight the same plant, which then flies another course.
        WindSample[][] flights = run.Files.Count > 0
            ? [.. run.Files.Select(log => Read(log, run, robot))]
            : [.. CalibrationFlight.FanSettings.Select(fan =>
                FlightLog.Samples(
                    airframe, CalibrationFlight.Fly(airframe, robot.Bandwidth, fan, FlightSeconds, run.CreateNoise())).ToArray())];
        WindSample[] fitted = [.. flights.SelectMany(flight => flight.Take((int)(FittedShare * flight.Length)))];
        WindSample[] heldOut = [.. flights.SelectMany(flight => flight.Skip((int)(FittedShare * flight.Length)))];
        if (fitted.Length + heldOut.Length < FewestSamples)
        {
            throw new BadInputException("there is too little to fit: it takes 5 s of flight, logged at 20 Hz or faster");
        }

        WindModel model =
            WindTrainer.Fit(fitted, airframe, Math.Clamp(BatchesPerSample * fitted.Length, MostBatches / 10, MostBatches), run.Seed);
        (double Force, double Torque) error = WindTrainer.Error(model, heldOut), without = WindTrainer.Error(null, heldOut);
        string text = WindFile.ToText(
            model,
            [
                $"A quadrotor's wind model, from {flights.Length} {(run.Files.Count > 0 ? "logged" : "simulated")} flights: "
                    + $"{run.CommandLine}",
                $"Held-out error {error.Force:G3} N and {error.Torque:G3} N·m; with no model, {without.Force:G3} N and "
                    + $"{without.Torque:G3} N·m.",
            ]);

        // Logs of absurd numbers give a model that no node would load.
        _ = WindFile.Parse(text, "the fitted model");
        run.Summary["model"] = run.Write(text);
        run.Summary["flights"] = flights.Length;
        run.Summary["samples"] = fitted.Length;
        run.Summary["held_out_samples"] = heldOut.Length;
        run.Summary["held_out_force_error"] = error.Force;
        run.Summary["held_out_torque_error"] = error.Torque;
        run.Summary["force_error_without_model"] = without.Force;
        run.Summary["torque_error_without_model"] = without.Torque;
        return error.Force < without.Force;
    }

    private static WindSample[] Read(string log, ToolRun run, QuadrotorRobot robot)
    {
        using BagReader? bag = FlightCsv.IsTable(log) ? null : run.OpenBag(log);
        IEnumerable<FlightRow> rows = bag is null
            ? FlightCsv.Parse(TextFile.Read(log, FlightCsv.MostBytes), log, new FanArray(robot.World.Given.Columns), run.Warn)
            : new FlightBag(bag).Rows();
        return [.. FlightLog.Samples(robot.Settings.Airframe, rows)];
    }
}
