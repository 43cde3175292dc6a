namespace Sets.World;

/// <summary>
/// A robot's outline about its base frame, x ahead and y to the left. It may be concave, and need not contain the origin.
/// </summary>
public sealed class Polygon
{
    internal const int MostVertices = 64;

    /// <param name="vertices">In either order. One that repeats its neighbour, or lies straight between its two, is left out.</param>
    /// <exception cref="ArgumentException">They enclose no area, or two sides cross. The message completes "the outline …".</exception>
    public Polygon(IEnumerable<(double X, double Y)> vertices)
    {
        List<(double X, double Y)> corners = Simplified([.. vertices]);
        if (Problem(corners) is { } problem)
        {
            throw new ArgumentException(problem);
        }

        if (Enumerable.Range(1, corners.Count - 2).Sum(i => Bend(corners[0], corners[i], corners[i + 1])) < 0)
        {
            corners.Reverse();
        }

        Vertices = [.. corners];
        Radius = corners.Max(corner => double.Hypot(corner.X, corner.Y));
        Front = corners.Max(corner => corner.X);
        Back = corners.Min(corner => corner.X);
        Left = corners.Max(corner => corner.Y);
        Right = corners.Min(corner => corner.Y);
        Parts = [.. Split(corners)];
    }

    /// <summary>Anticlockwise.</summary>
    internal (double X, double Y)[] Vertices { get; }

    /// <summary>Convex pieces that make it up.</summary>
    internal Convex[] Parts { get; }

    /// <summary>From the base frame to the farthest vertex.</summary>
    public double Radius { get; }

    public double Front { get; }

    public double Back { get; }

    internal double Left { get; }

    internal double Right { get; }

    public double Length => Front - Back;

    public double Width => Left - Right;

    internal static Polygon Rectangle(double length, double width) =>
        new([(length / 2, width / 2), (-length / 2, width / 2), (-length / 2, -width / 2), (length / 2, -width / 2)]);

    /// <summary>Whether a point is inside, once every side has been moved out by a margin.</summary>
    internal bool Contains(double x, double y, double margin = 0)
    {
        foreach (Convex part in Parts)
        {
            if (part.Depth(x, y) >= -margin)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The metres from it to a point, with the base frame at a pose; negative inside. Beyond a corner it is less.</summary>
    public double GapTo(PlanarPose pose, double x, double y)
    {
        PlanarPose point = pose.Locate(new(x, y, 0));
        double gap = double.MaxValue;
        foreach (Convex part in Parts)
        {
            gap = Math.Min(gap, -part.Depth(point.X, point.Y));
        }

        return Math.Max(gap, Math.Sqrt((point.X * point.X) + (point.Y * point.Y)) - Radius);
    }

    /// <summary>Whether, with the base frame at a pose, it overlaps a rectangle along the axes: no side of either parts them.</summary>
    public bool Overlaps(PlanarPose pose, (double X, double Y) least, (double X, double Y) most)
    {
        (double X, double Y)[] corners = [least, (most.X, least.Y), most, (least.X, most.Y)];
        PlanarPose[] seen = [.. corners.Select(corner => pose.Locate(new(corner.X, corner.Y, 0)))];
        return Parts.Any(part => part.Vertices.Select(vertex => pose.Compose(new(vertex.X, vertex.Y, 0))).ToArray() is var placed
            && placed.Max(at => at.X) >= least.X && placed.Min(at => at.X) <= most.X
            && placed.Max(at => at.Y) >= least.Y && placed.Min(at => at.Y) <= most.Y
            && part.Sides.All(side => seen.Min(at => (side.X * at.X) + (side.Y * at.Y)) <= side.Offset));
    }

    /// <summary>The vertices with the base frame at a pose.</summary>
    public IEnumerable<(double X, double Y)> At(PlanarPose pose) => pose.Place(Vertices);

    /// <summary>Twice the area of a triangle: positive if the way from a through b to c turns left.</summary>
    private static double Bend((double X, double Y) a, (double X, double Y) b, (double X, double Y) c) =>
        ((b.X - a.X) * (c.Y - a.Y)) - ((b.Y - a.Y) * (c.X - a.X));

    private static (double X, double Y)[] Corner(List<(double X, double Y)> ring, int i) =>
        [ring[(i + ring.Count - 1) % ring.Count], ring[i], ring[(i + 1) % ring.Count]];

    private static double BendAt(List<(double X, double Y)> ring, int i) => Corner(ring, i) is [var a, var b, var c] ? Bend(a, b, c) : 0;

    private static List<(double X, double Y)> Simplified(List<(double X, double Y)> ring)
    {
        for (int i = 0; i < ring.Count && ring.Count <= 2 * MostVertices; i++)
        {
            // A spike that has no width bends by nothing too, but it turns back, and it is part of the robot.
            if (Corner(ring, i) is [var a, var b, var c] && Math.Abs(Bend(a, b, c)) < 1e-12
                && ((b.X - a.X) * (c.X - b.X)) + ((b.Y - a.Y) * (c.Y - b.Y)) >= 0)
            {
                ring.RemoveAt(i);
                i = -1;
            }
        }

        return ring;
    }

    private static string? Problem(List<(double X, double Y)> ring)
    {
        if (ring.Count is < 3 or > MostVertices)
        {
            return $"must have from 3 to {MostVertices} corners, but has {ring.Count}";
        }

        for (int i = 0; i < ring.Count; i++)
        {
            for (int j = i + 2; j < ring.Count - (i == 0 ? 1 : 0); j++)
            {
                if (Meet(ring[i], ring[i + 1], ring[j], ring[(j + 1) % ring.Count]))
                {
                    return $"crosses itself: the sides that start at {ring[i]} and {ring[j]} meet. "
                        + "List the corners in their order round it";
                }
            }
        }

        return Enumerable.Range(0, ring.Count).Any(i => Math.Abs(BendAt(ring, i)) < 1e-12) ? "has a part with no width" : null;
    }

    private static bool Meet((double X, double Y) a, (double X, double Y) b, (double X, double Y) c, (double X, double Y) d) =>
        Bend(a, b, c) * Bend(a, b, d) <= 0 && Bend(c, d, a) * Bend(c, d, b) <= 0
        && Math.Max(a.X, b.X) >= Math.Min(c.X, d.X) && Math.Max(c.X, d.X) >= Math.Min(a.X, b.X)
        && Math.Max(a.Y, b.Y) >= Math.Min(c.Y, d.Y) && Math.Max(c.Y, d.Y) >= Math.Min(a.Y, b.Y);

    /// <summary>Cuts off triangles that hold no other vertex, until what is left is convex.</summary>
    private static IEnumerable<Convex> Split(List<(double X, double Y)> ring)
    {
        bool IsEar(int i) => Corner(ring, i) is [var a, var b, var c] ear && Bend(a, b, c) > 0
            && !ring.Except(ear).Any(p => Bend(a, b, p) >= -1e-12 && Bend(b, c, p) >= -1e-12 && Bend(c, a, p) >= -1e-12);

        while (Enumerable.Range(0, ring.Count).Any(i => BendAt(ring, i) < 0)
            && Enumerable.Range(0, ring.Count).FirstOrDefault(IsEar, -1) is >= 0 and var ear)
        {
            yield return new Convex(Corner(ring, ear));
            ring.RemoveAt(ear);
        }

        yield return new Convex([.. ring]);
    }
}
