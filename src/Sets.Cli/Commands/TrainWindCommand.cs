using System.CommandLine;
using System.Text.Json.Nodes;
using Serilog.Events;
using Sets.Cli.Output;
using Sets.Nodes;
using Sets.Nodes.Hosting;
using Sets.Nodes.Quadrotor;
using Sets.Robots.Quadrotor;
using Sets.Robots.Quadrotor.Wind;
using Sets.Robots.Simulation;
using Sets.Ros;
using Sets.Ros.Bags;

namespace Sets.Cli.Commands;

internal sealed class TrainWindCommand : RobotCommand
{
    /// <summary>Seconds at each fan setting, as in the paper.</summary>
    private const double FlightSeconds = 120;

    /// <summary>
    /// The last fifth of each flight is held out. Samples picked at random would have their neighbours among the fitted ones.
    /// </summary>
    private const double FittedShare = 0.8;

    private const int FewestSamples = 50, MostBatches = 40_000, BatchesPerSample = 10;

    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "Run files (.csv) or bags of the quadrotor's flights. With none, it flies five in simulation.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string?> _out;
    private readonly Option<bool> _json;

    public TrainWindCommand(CommandLine line)
        : base(line, "train-wind", "Fits the quadrotor's wind model to logged flights.")
    {
        // The logs take the place of ROBOT: only the quadrotor has a wind model.
        Arguments.Clear();
        Add(_logs);
        (_out, _json) = (AddOutput("--out", "Writes the model, for the parameter wind.model."), AddJsonFlag());
        _out.DefaultValueFactory = _ => "wind_model.yaml";
    }

    protected override int Run(ParseResult parsed)
    {
        using var setup = new NodeSetup(RobotKind.Named("quadrotor"), Line.Ros, LogEventLevel.Warning);
        setup.RefuseUnknownParameters();
        var robot = (QuadrotorRobot)setup.Robot;
        (Airframe airframe, string[] logs, string path) = (robot.Settings.Airframe, parsed.GetValue(_logs) ?? [], parsed.GetValue(_out)!);
        WindSample[][] flights =
            logs.Length > 0
                ? [.. logs.Select(log => Read(log, setup, robot))]
                : [.. CalibrationFlight.FanSettings.Select(fan => Fly(fan, robot))];
        WindSample[] fitted = [.. flights.SelectMany(flight => flight.Take((int)(FittedShare * flight.Length)))];
        WindSample[] heldOut = [.. flights.SelectMany(flight => flight.Skip((int)(FittedShare * flight.Length)))];
        if (fitted.Length + heldOut.Length < FewestSamples)
        {
            throw new BadInputException("there is too little to fit: it takes 5 s of flight, logged at 20 Hz or faster");
        }

        WindModel model = WindTrainer.Fit(
            fitted,
            airframe,
            Math.Clamp(BatchesPerSample * fitted.Length, MostBatches / 10, MostBatches),
            robot.Sim.Seed);
        ((double Force, double Torque) error, (double Force, double Torque) without) = (
            WindTrainer.Error(model, heldOut),
            WindTrainer.Error(null, heldOut));
        string text = WindFile.ToText(
            model,
            [
                $"A quadrotor's wind model, from {flights.Length} {(logs.Length > 0 ? "logged" : "simulated")} flights: "
                    + $"sets {string.Join(' ', Line.Arguments)}",
                $"Held-out error {error.Force:G3} N and {error.Torque:G3} N·m; with no model, {without.Force:G3} N and "
                    + $"{without.Torque:G3} N·m.",
            ]);

        // Logs of absurd numbers give a model that no node would load.
        _ = WindFile.Parse(text, "the fitted model");
        WholeFile.Write(path, writer => writer.Write(text));
        var summary = new JsonObject
        {
            ["model"] = Path.GetFullPath(path),
            ["flights"] = flights.Length,
            ["samples"] = fitted.Length,
            ["held_out_samples"] = heldOut.Length,
            ["held_out_force_error"] = error.Force,
            ["held_out_torque_error"] = error.Torque,
            ["force_error_without_model"] = without.Force,
            ["torque_error_without_model"] = without.Torque,
        };
        Summary.Print(summary, parsed.GetValue(_json));
        return error.Force < without.Force ? ExitCode.Success : ExitCode.Failure;
    }

    /// <summary>The one seed gives every flight the same plant, which then flies another course.</summary>
    private static WindSample[] Fly(double fanSetting, QuadrotorRobot robot)
    {
        var noise = new Noise(robot.Sim.Seed, robot.Sim.Noise, robot.Sim.ParameterError);
        return
        [
            .. FlightLog.Samples(
                robot.Settings.Airframe,
                CalibrationFlight.Fly(robot.Settings.Airframe, robot.Bandwidth, fanSetting, FlightSeconds, noise)),
        ];
    }

    private static WindSample[] Read(string log, NodeSetup setup, QuadrotorRobot robot)
    {
        using Bag? bag = log.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? null : Bag.Open(log, setup.Log);
        IEnumerable<FlightRow> rows = bag is null
            ? FlightCsv.Parse(TextFile.Read(log, FlightCsv.MostBytes), log, new FanArray(robot.World.Given.Columns))
            : new FlightBag(bag, setup).Rows();
        return [.. FlightLog.Samples(robot.Settings.Airframe, rows)];
    }
}
