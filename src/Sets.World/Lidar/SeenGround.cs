using System.Runtime.InteropServices;

namespace Sets.World;

/// <summary>
/// Which cells of a window have been seen, one bit each. A sweep is filled in as a polygon, not ray by ray, so no cell is left out
/// between two beams, and the cost is that of the polygon's edge.
/// </summary>
internal sealed class SeenGround(Window window)
{
    /// <summary>The widest shadow of the robot's own, in radians, that is taken to be like the ground on both sides: a mast's.</summary>
    private const double NarrowShadow = 0.5;

    /// <summary>A polygon that overlaps itself would get holes, so a sweep is filled in this many parts.</summary>
    private const int Sectors = 3;

    /// <summary>Eight cells' occupancy for each eight bits: 0 if seen, and −1 if not.</summary>
    private static readonly ulong[] Occupancies =
        [.. Enumerable.Range(0, 256).Select(bits => Enumerable.Range(0, 8).Aggregate(0UL, (all, i) => all | Unseen(bits, i)))];

    private readonly int _wordsPerRow = (window.Side / 64) + 1;
    private readonly ulong[] _seen = new ulong[((window.Side / 64) + 1) * window.Side];

    /// <summary>A bit for each place where an edge of the polygon being filled crosses the middle of a row.</summary>
    private ulong[]? _crossings;

    /// <summary>
    /// The ground that is taken to be free at the start: where the robot can turn on the spot, there and on its way to where its sensor
    /// is, from which on the sensor has seen what lies beside it. It does not follow the robot, which could then creep anywhere.
    /// </summary>
    public static SeenGround RoomToTurn(Window window, PlanarPose robot, PlanarPose mount, GridNeeds needs)
    {
        const int Steps = 4;
        var seen = new SeenGround(window);
        for (int step = 0; step <= Steps; step++)
        {
            PlanarPose at = robot.Compose(new(mount.X * step / Steps, mount.Y * step / Steps, 0));
            double radius = (1.1 * needs.Outline.Radius) + (1.5 * needs.Margin) + (2 * window.Resolution);
            seen.AddStar(at.X, at.Y, [.. Enumerable.Repeat(radius, 64)]);
        }

        return seen;
    }

    /// <summary>A copy in a window. Ground that this one does not cover is unseen.</summary>
    public SeenGround In(Window other)
    {
        var moved = new SeenGround(other);
        if (other == window)
        {
            _seen.CopyTo(moved._seen, 0);
            return moved;
        }

        double scale = other.Resolution / window.Resolution;
        long[] columns = [.. Enumerable.Range(0, other.Side).Select(i => (long)Math.Floor((other.Left + i + 0.5) * scale) - window.Left)];
        for (int row = 0; row < other.Side; row++)
        {
            long from = (long)Math.Floor((other.Bottom + row + 0.5) * scale) - window.Bottom;
            for (int column = 0; column < other.Side && from >= 0 && from < window.Side; column++)
            {
                long at = columns[column];
                ulong bit = at >= 0 && at < window.Side ? (_seen[(from * _wordsPerRow) + (at >> 6)] >> (int)at) & 1 : 0;
                moved._seen[(row * moved._wordsPerRow) + (column >> 6)] |= bit << column;
            }
        }

        return moved;
    }

    /// <summary>Adds equal sectors all round a point, from the x axis on, each as far as its own sight.</summary>
    public void AddStar(double x, double y, double[] sights)
    {
        for (int i = 0; i < sights.Length; i++)
        {
            int next = (i + 1) % sights.Length;
            Cross(Corner(i, sights[i]), Corner(next, sights[i]));
            Cross(Corner(next, sights[i]), Corner(next, sights[next]));
        }

        Fill();

        (double, double) Corner(int i, double sight) => Math.SinCos(Math.Tau * i / sights.Length) is var (sin, cos)
            ? (x + (Math.Min(sight, window.Diagonal) * cos), y + (Math.Min(sight, window.Diagonal) * sin))
            : default;
    }

    /// <summary>Adds the ground between each two neighbouring beams, as far as the <see cref="Beam.Sight"/> of both.</summary>
    public void Add(Sweep sweep)
    {
        Span<Beam> beams = sweep.Beams;
        BridgeShadows(sweep);
        for (int sector = 0; sector < Sectors; sector++)
        {
            AddFan(beams[(sector * (beams.Length - 1) / Sectors)..(((sector + 1) * (beams.Length - 1) / Sectors) + 1)]);
        }

        if (sweep.IsFullCircle)
        {
            AddFan([beams[^1], beams[0]]);
        }
    }

    /// <summary>Writes 0 for a cell that has been seen and −1 for one that has not, row by row. It needs 64 cells to spare.</summary>
    public void CopyTo(Span<sbyte> cells)
    {
        for (int row = 0; row < window.Side; row++)
        {
            Span<ulong> eights = MemoryMarshal.Cast<sbyte, ulong>(cells[(row * window.Side)..]);
            ReadOnlySpan<byte> bits = MemoryMarshal.AsBytes(_seen.AsSpan(row * _wordsPerRow, _wordsPerRow));
            for (int i = 0; i < bits.Length; i++)
            {
                eights[i] = Occupancies[bits[i]];
            }
        }
    }

    private static ulong Unseen(int bits, int i) => ((bits >> i) & 1) == 0 ? 0xFFUL << (8 * i) : 0;

    /// <summary>The ground behind a narrow part of the robot would never be seen, and would bar the way that it lies in.</summary>
    private static void BridgeShadows(Sweep sweep)
    {
        Span<Beam> beams = sweep.Beams;
        for (int first = 0, end = 0; first < beams.Length; first = ++end)
        {
            // One at the end of the sweep may go on beyond it.
            end = Beam.EndOfRun(beams, first, Echo.Body);
            bool isNarrow = (end - first) * Math.Abs(sweep.Step) <= NarrowShadow / (first == 0 || end == beams.Length ? 2 : 1);
            double beside = Math.Min(
                first > 0 ? beams[first - 1].Sight : double.MaxValue, end < beams.Length ? beams[end].Sight : double.MaxValue);
            foreach (ref Beam beam in beams[first..end])
            {
                beam.Sight = isNarrow ? Math.Min(beam.Sight, beside) : 0;
            }
        }
    }

    private void AddFan(ReadOnlySpan<Beam> beams)
    {
        (double X, double Y) corner = beams[0].At(0);
        for (int i = 1; i < beams.Length; i++)
        {
            double sight = Math.Min(Math.Min(beams[i - 1].Sight, beams[i].Sight), window.Diagonal);
            (double X, double Y) from = beams[i - 1].At(sight), to = beams[i].At(sight);
            Cross(corner, from);
            Cross(from, to);
            corner = to;
        }

        Cross(corner, beams[^1].At(0));
        Cross(beams[^1].At(0), beams[0].At(0));
        Fill();
    }

    private void Cross((double X, double Y) from, (double X, double Y) to)
    {
        _crossings ??= new ulong[_seen.Length];
        (double x0, double y0) = window.ToCells(from.X, from.Y);
        (double x1, double y1) = window.ToCells(to.X, to.Y);
        int first = Math.Max((int)Math.Ceiling(Math.Min(y0, y1) - 0.5), 0);
        int end = Math.Min((int)Math.Ceiling(Math.Max(y0, y1) - 0.5), window.Side);
        double slope = (x1 - x0) / (y1 - y0);
        for (int row = first; row < end; row++)
        {
            int column = Math.Clamp((int)(x0 + (slope * (row + 0.5 - y0)) + 0.5), 0, window.Side);
            _crossings[(row * _wordsPerRow) + (column >> 6)] ^= 1UL << column;
        }
    }

    /// <summary>A cell is inside if an odd number of edges cross its row to the left of it. Every row has an even number in all.</summary>
    private void Fill()
    {
        ulong inside = 0;
        for (int word = 0; word < _seen.Length; word++)
        {
            ulong parity = _crossings![word];
            for (int shift = 1; shift < 64 && parity != 0; shift *= 2)
            {
                parity ^= parity << shift;
            }

            parity ^= inside;
            inside = (ulong)((long)parity >> 63);
            _seen[word] |= parity;
            _crossings[word] = 0;
        }
    }
}
