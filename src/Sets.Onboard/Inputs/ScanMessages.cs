using Sets.Ros.SensorMsgs;

namespace Sets.Onboard;

/// <summary>A scan, and the seconds from its first beam to its last.</summary>
internal sealed record TimedScan(Scan Scan, double Seconds);

/// <summary>sensor_msgs/LaserScan, checked.</summary>
internal static class ScanMessages
{
    public const int MostBeams = 16_384;

    /// <summary>The most radians between two beams: about 20°. The ground between wider ones has not been seen.</summary>
    private const double WidestStep = 0.36;

    /// <summary>No lidar takes more seconds for a turn. Such a <c>time_increment</c> is in the wrong unit, and is left out.</summary>
    private const double SlowestTurn = 0.5;

    /// <exception cref="BadInputException">It names the field.</exception>
    public static Framed<TimedScan> ToScan(LaserScan message)
    {
        int beams = message.Ranges.Length;
        double step = Math.Abs(message.AngleIncrement), seconds = (beams - 1) * (double)message.TimeIncrement;
        BadInputException.ThrowIfNotFinite("angle_min", message.AngleMin);
        BadInputException.ThrowIfNotFinite("angle_max", message.AngleMax);
        BadInputException.ThrowIfNotFinite("angle_increment", message.AngleIncrement);
        BadInputException.ThrowIfNotFinite("range_min", message.RangeMin);
        string? problem = beams is < 2 or > MostBeams ? $"ranges has {beams} beams, but must have from 2 to {MostBeams}"
            : step is < 1e-6 or > WidestStep ? $"angle_increment is {message.AngleIncrement}, but must be from 1e-6 to {WidestStep} radians"
            : (beams - 1) * step > 1.1 * Math.Tau ? $"angle_increment is {message.AngleIncrement}, so {beams} beams are well over a turn"
            : message.RangeMin < 0 ? $"range_min is {message.RangeMin}, but must not be negative"
            : !(message.RangeMax > message.RangeMin) ? $"range_max is {message.RangeMax}, but must be above range_min ({message.RangeMin})"
            : null;
        var scan = new Scan(
            message.Ranges, message.AngleMin, message.AngleIncrement, message.RangeMin, Math.Min(message.RangeMax, InputLimits.Magnitude));
        problem ??= Enumerable.Range(0, beams).All(beam => scan.EchoOf(beam) == Echo.Silent)
            ? "ranges has no usable beam: each is NaN, 0, or outside range_min to range_max"
            : null;
        return problem is null
            ? new(message.Header.FrameId, new TimedScan(scan, Math.Abs(seconds) <= SlowestTurn ? seconds : 0))
            : throw new BadInputException(problem);
    }
}
