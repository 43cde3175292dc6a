using System.Runtime.InteropServices;

namespace Sets.World;

/// <summary>
/// The occupied cells of a window. Each remembers the very point that was hit, and is given up only when beams on both sides of that
/// point go well past it. A ray that merely crosses the cell, as one does along a wall or beside a pole, says nothing about it.
/// </summary>
/// <remarks>
/// Many lidars send 0 or NaN both for open ground and for a dark surface. Such silence never clears what was seen steadily. It does
/// wear away a glimpse, such as a passing foot or a wall smeared by a turn, which would otherwise bar open ground for good.
/// </remarks>
internal sealed class Marks(Window window)
{
    /// <summary>The doubt at which a mark is gone: two scans that see through it, or four in which one beam does.</summary>
    private const int Gone = 4;

    /// <summary>In metres: the thinnest thing looked for between two beams, and how near a beam must pass to go through it.</summary>
    private const double Thinnest = 0.008, Through = 0.003;

    /// <summary>The most scans that can have shown a glimpse, and the doubt from silence at which it is gone: ten scans' worth.</summary>
    private const int Glimpse = 4, Faded = 20;

    /// <summary>Metres beyond the least range within which silence means nothing, since drivers understate that range.</summary>
    private const double BlindAllowance = 0.25;

    private readonly List<Mark> _marks = [];
    private readonly Dictionary<int, int> _places = [];

    public int Count => _marks.Count;

    /// <summary>The points that were hit.</summary>
    public IEnumerable<(double X, double Y)> Points => _marks.Select(mark => (mark.X, mark.Y));

    /// <summary>A copy in a window. What lies outside it is forgotten.</summary>
    public Marks In(Window other)
    {
        var moved = new Marks(other);
        moved._marks.EnsureCapacity(_marks.Count);
        moved._places.EnsureCapacity(_marks.Count);
        foreach (Mark mark in _marks)
        {
            moved.Put(mark);
        }

        return moved;
    }

    /// <summary>Marks a sweep's returns, gives up what it sees through, and sets each beam's <see cref="Beam.Sight"/>.</summary>
    public void Add(Sweep sweep)
    {
        Span<Beam> beams = sweep.Beams;
        foreach (ref Beam beam in beams)
        {
            beam.Sight = beam.Echo is Echo.Return or Echo.Clear ? beam.Range : sweep.Scan.MostRange;
            if (beam.Echo == Echo.Return)
            {
                (double x, double y) = beam.At(beam.Range);
                (double fromX, double fromY) = beams[beam.SurfaceFrom].At(beams[beam.SurfaceFrom].Range);
                (double toX, double toY) = beams[beam.SurfaceTo].At(beams[beam.SurfaceTo].Range);
                float spanX = (float)(toX - fromX), spanY = (float)(toY - fromY);
                Put(new Mark { X = x, Y = y, SpanX = spanX, SpanY = spanY, Range = (float)beam.Range, IsFresh = true });
            }
        }

        for (int i = _marks.Count - 1; i >= 0; i--)
        {
            if (!Survives(ref CollectionsMarshal.AsSpan(_marks)[i], sweep))
            {
                RemoveAt(i);
            }
        }

        MarkTooNear(sweep);
    }

    /// <summary>Writes 100 in each occupied cell.</summary>
    public void CopyTo(Span<sbyte> cells)
    {
        foreach (int cell in _places.Keys)
        {
            cells[cell] = 100;
        }
    }

    /// <summary>How much a sweep says against a mark that lies between two of its beams.</summary>
    private static int Doubt(in Mark mark, in Beam before, in Beam after, Sweep sweep, bool silencePasses = false)
    {
        double depth = before.Depth(mark.X, mark.Y);
        double toBefore = Math.Abs(before.Offset(mark.X, mark.Y)), toAfter = Math.Abs(after.Offset(mark.X, mark.Y));
        double gap = toBefore + toAfter, beyond = depth + gap + (sweep.Noise / 2) + Through;
        bool beforePasses = Passes(before, beyond, silencePasses), afterPasses = Passes(after, beyond, silencePasses);
        if (depth < sweep.Scan.LeastRange + sweep.Noise && !mark.IsGuess)
        {
            return 0;
        }

        double width = Math.Abs((before.Cos * mark.SpanY) - (before.Sin * mark.SpanX));
        if (beforePasses && afterPasses && (gap <= Math.Max(width, Thinnest) || mark.IsGuess))
        {
            return 2;
        }

        bool isPierced = (beforePasses && toBefore <= Through) || (afterPasses && toAfter <= Through);
        return isPierced && (beforePasses || before.Echo == Echo.Silent) && (afterPasses || after.Echo == Echo.Silent) ? 1 : 0;
    }

    private static bool Passes(in Beam beam, double range, bool silencePasses) =>
        beam.Echo == Echo.Silent ? silencePasses : beam.Echo is Echo.Return or Echo.Clear && beam.Range > range;

    /// <summary>Counts a sweep for a glimpse or against it. Silence counts only from as near as the last return was.</summary>
    private void WeighGlimpse(ref Mark mark, bool isFresh, in Beam before, in Beam after, Sweep sweep)
    {
        double depth = before.Depth(mark.X, mark.Y), near = window.Resolution + (2 * sweep.Noise);
        if (isFresh || Meets(before) || Meets(after))
        {
            mark.Sightings = mark.Sightings + 1;
            mark.Silence = 0;
        }
        else if (depth > sweep.Scan.LeastRange + BlindAllowance && depth <= mark.Range + near)
        {
            mark.Silence += Doubt(mark, before, after, sweep, silencePasses: true);
        }

        bool Meets(in Beam beam) => beam.Echo == Echo.Return && Math.Abs(beam.Range - depth) <= near;
    }

    private bool Survives(ref Mark mark, Sweep sweep)
    {
        bool isFresh = mark.IsFresh;
        mark.IsFresh = false;
        if (sweep.Flanking(mark.X, mark.Y) is not (int before, int after))
        {
            return true;
        }

        Span<Beam> beams = sweep.Beams;
        mark.Doubt += isFresh ? 0 : Doubt(mark, beams[before], beams[after], sweep);
        if (mark.Sightings <= Glimpse)
        {
            WeighGlimpse(ref mark, isFresh, beams[before], beams[after], sweep);
        }

        // A beam that has no range of its own sees no further than the first mark in its way.
        double depth = Math.Max(beams[before].Depth(mark.X, mark.Y), window.Resolution);
        int spread = (int)Math.Min(window.Resolution / (depth * Math.Abs(sweep.Step)), beams.Length);
        foreach (ref Beam beam in beams[Math.Max(before - spread, 0)..Math.Min(before + spread + 2, beams.Length)])
        {
            beam.Sight = beam.Echo is Echo.Return or Echo.Clear ? beam.Sight : Math.Min(beam.Sight, depth);
        }

        return mark.Doubt < Gone && mark.Silence < Faded;
    }

    /// <summary>What is too near to measure, and is not marked, may be anywhere there, so it is put right beside the robot.</summary>
    private void MarkTooNear(Sweep sweep)
    {
        double step = window.Resolution / 2, least = Math.Min(sweep.Scan.LeastRange, window.Diagonal);
        for (int i = 0; i < sweep.Beams.Length; i++)
        {
            ref Beam beam = ref sweep.Beams[i];
            if (beam.Echo == Echo.TooNear && beam.Sight > least + window.Resolution + (2 * sweep.Noise))
            {
                double range = Math.Min(step, least);
                while (range < least && sweep.IsOnRobot(i, range, 3 * step))
                {
                    range = Math.Min(range + step, least);
                }

                (double x, double y) = beam.At(range);
                Put(new Mark { X = x, Y = y, IsGuess = true });
                beam.Sight = range;
            }
        }
    }

    private void Put(Mark mark)
    {
        mark.Cell = window.CellOf(mark.X, mark.Y);
        if (mark.Cell < 0)
        {
            return;
        }

        ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(_places, mark.Cell, out bool isKnown);
        if (!isKnown)
        {
            place = _marks.Count;
            _marks.Add(mark);
        }
        else if (!mark.IsGuess)
        {
            // The mean of the hits draws the point from a thin thing's edge to its middle.
            ref Mark known = ref CollectionsMarshal.AsSpan(_marks)[place];
            known = mark with { X = (known.X + mark.X) / 2, Y = (known.Y + mark.Y) / 2, Sightings = known.Sightings };
        }
    }

    private void RemoveAt(int place)
    {
        int cell = _marks[place].Cell;
        _marks[place] = _marks[^1];
        _places[_marks[place].Cell] = place;
        _places.Remove(cell);
        _marks.RemoveAt(_marks.Count - 1);
    }

    private struct Mark
    {
        public double X, Y;

        /// <summary>A chord of its surface, which cannot hide between two beams that are closer than this is wide.</summary>
        public float SpanX, SpanY;

        /// <summary>From how far it was last hit.</summary>
        public float Range;

        public int Cell, Doubt;

        /// <summary>While it is a glimpse: the scans that have shown it, and the doubt from silence since the last of them.</summary>
        public int Sightings, Silence;

        /// <summary>Whether the sweep under way has hit it.</summary>
        public bool IsFresh;

        /// <summary>Whether it stands for something that was too near to measure.</summary>
        public bool IsGuess;
    }
}
