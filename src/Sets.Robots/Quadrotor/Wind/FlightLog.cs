using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Quadrotor;

/// <summary>One instant of a logged flight: the twelve states, the input until the next row, and the local fan speed.</summary>
internal sealed record FlightRow(double Time, double[] State, double[] Input, double FanSpeed)
{
    /// <summary>Whether a row before it was left out, so that the input up to now is not known.</summary>
    public bool FollowsGap { get; init; }
}

/// <summary>The wind model's inputs, and the forces and torques that it should give for them.</summary>
internal sealed record WindSample(double[] Features, double[] Loads);

/// <summary>Turns a flight into samples. The label is the paper's: what the nominal dynamics fail to predict of the next state.</summary>
internal static class FlightLog
{
    /// <summary>Seconds that a sample averages over. The noise of all its measurements but the first and last cancels.</summary>
    private const double Window = 0.1;

    /// <summary>The longest step, in seconds. A longer one, or one back in time, is a gap in the log.</summary>
    public const double LongestStep = 0.06;

    public static IEnumerable<WindSample> Samples(Airframe airframe, IEnumerable<FlightRow> rows)
    {
        var nominal = new QuadrotorDynamics(airframe);
        int[] driven = [U, V, W, P, Q, R];
        double[] inertias = [airframe.Mass, airframe.Mass, airframe.Mass, airframe.Inertia.X, airframe.Inertia.Y, airframe.Inertia.Z];
        double[] features = new double[WindModel.FeatureCount], impulses = new double[WindModel.OutputCount];
        Scalar[] predicted = new Scalar[StateCount], present = new Scalar[WindModel.FeatureCount];
        double span = 0;
        FlightRow? last = null;
        foreach (FlightRow row in rows)
        {
            double step = row.Time - last?.Time ?? 0;
            bool isGap = row.FollowsGap || step is not (> 0 and <= LongestStep);
            if (!isGap)
            {
                nominal.Advance(Scalar.Of(last!.State), Scalar.Of(last.Input), step, predicted);
                WindModel.Features<Scalar>(Scalar.Of(last.State), last.Input[Airframe.Thrust], last.FanSpeed, present);
                features = [.. features.Zip(present, (sum, feature) => sum + (feature.Value * step))];
                impulses = [.. impulses.Select((sum, i) => sum + (inertias[i] * (row.State[driven[i]] - predicted[driven[i]].Value)))];
                span += step;
            }

            if (span >= Window - 1e-6)
            {
                yield return new WindSample([.. features.Select(sum => sum / span)], [.. impulses.Select(sum => sum / span)]);
            }

            if (isGap || span >= Window - 1e-6)
            {
                features = new double[features.Length];
                impulses = new double[impulses.Length];
                span = 0;
            }

            last = row;
        }
    }
}
