namespace Sets.World;

/// <summary>
/// The edge of a robot, in a few stretches, against a map's distance field. Unlike <see cref="Footprint"/> it is continuous in the pose,
/// so it can be linearised; and it is approximate, so it decides nothing.
/// </summary>
public sealed class Outline
{
    public const int Parts = 8;

    private const int Intervals = 12;

    /// <summary>
    /// A gap is understated by this many metres, so that a corner of a hazard between two samples is felt before it pokes through.
    /// </summary>
    private const double Allowance = 0.002;

    private readonly Sample[] _samples;

    public Outline(Polygon shape)
    {
        (double X, double Y)[] corners = shape.Vertices;
        (double X, double Y)[] sides = [.. corners.Zip([.. corners[1..], corners[0]], (a, b) => (b.X - a.X, b.Y - a.Y))];
        double spacing = sides.Sum(side => double.Hypot(side.X, side.Y)) / (Parts * Intervals);
        _samples = [.. corners.Index().SelectMany(corner => Along(corner.Index))];

        IEnumerable<Sample> Along(int i)
        {
            int count = (int)Math.Ceiling(double.Hypot(sides[i].X, sides[i].Y) / spacing);
            (double X, double Y) outward = Outward(i), before = Outward((i + sides.Length - 1) % sides.Length);
            double mitre = 1 / Math.Max(1 + (outward.X * before.X) + (outward.Y * before.Y), 1);
            return Enumerable.Range(1, count - 1)
                .Select(k => new Sample(corners[i].X + (sides[i].X * k / count), corners[i].Y + (sides[i].Y * k / count), outward))
                .Prepend(new Sample(corners[i].X, corners[i].Y, (mitre * (outward.X + before.X), mitre * (outward.Y + before.Y))));
        }

        (double X, double Y) Outward(int i) =>
            double.Hypot(sides[i].X, sides[i].Y) is var length ? (sides[i].Y / length, -sides[i].X / length) : default;
    }

    /// <summary>
    /// The distance to the nearest hazard from each stretch, moved out by a margin, less what a swept check may overstate.
    /// </summary>
    public void Measure(HazardMap map, PlanarPose pose, double margin, Span<double> gaps)
    {
        (double sin, double cos) = Math.SinCos(pose.Yaw);
        gaps.Fill(double.PositiveInfinity);
        for (int part = 0, i = 0; part < Parts; part++)
        {
            double least = double.PositiveInfinity;
            for (; i * Parts < (part + 1) * _samples.Length; i++)
            {
                ref readonly Sample sample = ref _samples[i];
                double ahead = sample.X + (margin * sample.Outward.X), left = sample.Y + (margin * sample.Outward.Y);
                least = Math.Min(least, map.Distance(pose.X + (cos * ahead) - (sin * left), pose.Y + (sin * ahead) + (cos * left)));
            }

            gaps[part] = least - Allowance - Footprint.Slack;
        }
    }

    private readonly record struct Sample(double X, double Y, (double X, double Y) Outward);
}
