namespace Sets.World;

/// <summary>One beam on the ground: from (X, Y), along (Cos, Sin).</summary>
internal struct Beam
{
    public double X, Y, Cos, Sin;

    /// <summary>How far it is known to have gone unhindered; 0 unless it is a return, or clear.</summary>
    public double Range;

    /// <summary>How far it turns unseen ground into free ground.</summary>
    public double Sight;

    /// <summary>For a return, the first and last beams near it that met the same surface.</summary>
    public int SurfaceFrom, SurfaceTo;

    public Echo Echo;

    /// <summary>The first beam from one on that says something else; past the last if there is none.</summary>
    public static int EndOfRun(ReadOnlySpan<Beam> beams, int first, Echo echo)
    {
        while (first < beams.Length && beams[first].Echo == echo)
        {
            first++;
        }

        return first;
    }

    public readonly (double X, double Y) At(double range) => (X + (range * Cos), Y + (range * Sin));

    /// <summary>How far to its left a point lies.</summary>
    public readonly double Offset(double x, double y) => (Cos * (y - Y)) - (Sin * (x - X));

    /// <summary>How far along it a point lies.</summary>
    public readonly double Depth(double x, double y) => (Cos * (x - X)) + (Sin * (y - Y));
}
