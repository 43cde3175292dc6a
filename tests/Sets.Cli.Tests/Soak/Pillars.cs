using Sets.Robots.Tracked;
using Sets.Ros.NavMsgs;
using Sets.Ros.SensorMsgs;
using Sets.Ros.StdMsgs;

namespace Sets.Cli.Tests.Soak;

/// <summary>An endless field of square pillars, 3 m apart, as a rolling 400 × 400 map shows it and as a lidar sees it.</summary>
internal sealed class Pillars
{
    public const double Pitch = PitchCells * Resolution;

    private const int Cells = 400, PitchCells = 60, PillarCells = 8, Beams = 1080;
    private const double Resolution = 0.05, Side = PillarCells * Resolution;
    private const float View = 1.5f * MathF.PI, Reach = 8;

    private readonly sbyte[] _cells = new sbyte[Cells * Cells];
    private readonly Random _noise = new(2);
    private int _drawn;

    /// <summary>One cell of the edge flickers, so that no two maps are the same and each needs a distance field of its own.</summary>
    public OccupancyGrid Map(TrackedState state)
    {
        int left = (int)(state.X / Resolution) - (Cells / 2), bottom = (int)(state.Y / Resolution) - (Cells / 2);
        static bool IsPillar(int cell) => ((cell % PitchCells) + PitchCells) % PitchCells < PillarCells;
        sbyte[] row = [.. Enumerable.Range(left, Cells).Select(column => (sbyte)(IsPillar(column) ? 100 : 0))];
        Array.Clear(_cells);
        foreach (int y in Enumerable.Range(0, Cells).Where(y => IsPillar(bottom + y)))
        {
            row.CopyTo(_cells, y * Cells);
        }

        _cells[_drawn++ % Cells] ^= 100;
        return Grids.Create(Cells, _cells, Resolution, new PlanarPose(left * Resolution, bottom * Resolution, 0));
    }

    /// <summary>From the base's own origin, with up to 1 cm of noise.</summary>
    public LaserScan Scan(Header header, TrackedState state)
    {
        const float Step = View / (Beams - 1);
        float[] ranges = new float[Beams];
        for (int i = 0; i < Beams; i++)
        {
            ranges[i] = (float)(Range(state, state.Yaw - (View / 2) + (i * Step)) + (0.02 * (_noise.NextDouble() - 0.5)));
        }

        return new LaserScan(header, -View / 2, View / 2, Step, 0, 0, 0.05f, Reach, ranges, []);
    }

    /// <summary>The ray is in a pillar where it is in a band of pillars along both axes. The band that it leaves first moves on.</summary>
    private static double Range(TrackedState from, double bearing)
    {
        (double sin, double cos) = Math.SinCos(bearing);
        (Band x, Band y) = (Band.First(from.X, cos), Band.First(from.Y, sin));
        while (Math.Max(x.Enters, y.Enters) is < Reach and var range)
        {
            if (range <= Math.Min(x.Leaves, y.Leaves))
            {
                return range;
            }

            (x, y) = x.Leaves < y.Leaves ? (x.Next, y) : (x, y.Next);
        }

        return double.PositiveInfinity;
    }

    /// <summary>The ranges between which a ray is level with one row of pillars.</summary>
    private readonly record struct Band(double Enters, double Rate)
    {
        public double Leaves => Enters + (Side / Rate);

        public Band Next => this with { Enters = Enters + (Pitch / Rate) };

        public static Band First(double start, double slope)
        {
            double along = slope < 0 ? Side - start : start, rate = Math.Max(Math.Abs(slope), 1e-9);
            double past = along - (Pitch * Math.Floor(along / Pitch));
            return new((past < Side ? -past : Pitch - past) / rate, rate);
        }
    }
}
