namespace Sets.World;

/// <summary>A convex piece of a robot's outline, as the points that are behind all of its sides.</summary>
internal sealed class Convex
{
    /// <param name="vertices">Anticlockwise.</param>
    public Convex((double X, double Y)[] vertices)
    {
        // The frame's own axes are sides too. They cut off the spike that a margin would put on a sharp corner.
        (double X, double Y)[] axes = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        IEnumerable<(double X, double Y)> normals = vertices.Zip([.. vertices[1..], vertices[0]], (a, b) =>
            double.Hypot(b.X - a.X, b.Y - a.Y) is var length ? ((b.Y - a.Y) / length, (a.X - b.X) / length) : default);
        Vertices = vertices;
        Sides = [.. axes.Union(normals).Select(n => new Side(n.X, n.Y, vertices.Max(vertex => (n.X * vertex.X) + (n.Y * vertex.Y))))];
    }

    public (double X, double Y)[] Vertices { get; }

    public Side[] Sides { get; }

    /// <summary>How far a point is behind the nearest side; negative outside.</summary>
    public double Depth(double x, double y)
    {
        double depth = double.PositiveInfinity;
        foreach (Side side in Sides)
        {
            depth = Math.Min(depth, side.Offset - (side.X * x) - (side.Y * y));
        }

        return depth;
    }

    /// <summary>The outward unit normal of a side, and how far along it the side lies.</summary>
    internal readonly record struct Side(double X, double Y, double Offset);
}

/// <summary>What is added to an outline: a margin all round, and a slide to and fro along each of its own axes.</summary>
internal readonly record struct Growth(double Margin, double Ahead = 0, double Aside = 0);
