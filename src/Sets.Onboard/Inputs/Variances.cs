using Sets.Ros.NavMsgs;

namespace Sets.Onboard;

/// <summary>
/// Reads in one stream's covariances whether its estimator has lost track. Estimators say so with a huge variance, but sound ones
/// send those too: for an axis that they do not measure, for a heading from wheels, and for a pose whose error has
/// added up for hours.
/// </summary>
internal sealed class Variances(Mobility mobility)
{
    /// <summary>RTAB-Map's mark, and the least in use.</summary>
    private const double Huge = 9999;

    /// <summary>Says that the variance is not known, as in sensor_msgs/Imu.</summary>
    private const double Unknown = -1;

    /// <summary>Wheel odometry may claim less than this for its heading while at rest, and a huge variance as soon as it moves.</summary>
    private const double AtRest = 1e-6;

    /// <summary>The small changes that tell a running sum from a mark.</summary>
    private const int Creeping = 5;

    private static readonly string[] Names = ["x", "y", "z", "roll", "pitch", "yaw"];

    private readonly Axis[] _axes = mobility switch
    {
        Mobility.Ground =>
        [
            .. Axes(isPose: true, 0, 1), new(IsPose: true, 5) { IsWheelHeading = true },
            .. Axes(isPose: false, 0), new(IsPose: false, 5) { IsWheelHeading = true },
        ],
        Mobility.Plane => [.. Axes(isPose: true, 0, 1), .. Axes(isPose: false, 0, 1)],
        _ => [.. Axes(isPose: true, 0, 1, 2, 3, 4, 5), .. Axes(isPose: false, 0, 1, 2, 3, 4, 5)],
    };

    /// <exception cref="BadInputException">Tracking is lost.</exception>
    public void Check(Odometry message)
    {
        string? problem = null;
        foreach (Axis axis in _axes)
        {
            double variance = (axis.IsPose ? message.Pose.Covariance : message.Twist.Covariance)[7 * axis.Index];
            if (axis.IsLost(variance))
            {
                problem ??= $"{(axis.IsPose ? "pose" : "twist")}.covariance says that tracking is lost: "
                    + $"the variance of {Names[axis.Index]} is {variance:G6}";
            }
        }

        if (problem is not null)
        {
            throw new BadInputException(problem);
        }
    }

    private static IEnumerable<Axis> Axes(bool isPose, params int[] indices) => indices.Select(index => new Axis(isPose, index));

    private sealed record Axis(bool IsPose, int Index)
    {
        private double? _last;
        private bool _hasLeapt;
        private int _changes;

        /// <summary>Some drivers, such as the Neato's, always give it a huge variance. So only a leap counts.</summary>
        public bool IsWheelHeading { get; init; }

        public bool IsLost(double variance)
        {
            if (!(variance >= 0))
            {
                // NaN from the start is MAVLink's word for unknown. After a number, it is a filter that has diverged.
                return variance != Unknown && _last is not null;
            }

            _hasLeapt = variance >= Huge && (_hasLeapt || (variance > 2 * _last && !(IsWheelHeading && _last is > 0 and < AtRest)));
            _changes = Math.Min(_changes + (variance == _last ? 0 : 1), Creeping);
            _last = variance;
            return _hasLeapt || (variance >= Huge && !IsWheelHeading && !(IsPose && _changes == Creeping));
        }
    }
}
