namespace Sets.World;

/// <summary>
/// Joins a sweep's returns into surfaces. Along one, range noise is averaged away, since the nearest of many noisy returns would
/// thicken a wall by centimetres. A surface that stays on the robot's outline is the robot.
/// </summary>
internal static class Surfaces
{
    /// <summary>Metres outside its outline that are still the robot, with a perfect lidar.</summary>
    public const double Skin = 0.005;

    /// <summary>The most noise, in metres, that is believed. A rougher scan is of a rough scene, such as a hedge.</summary>
    private const double MostNoise = 0.03;

    /// <summary>The dropouts in a row that a surface carries on across.</summary>
    private const int MostDropouts = 3;

    /// <summary>The returns on each side of one that give its surface's extent.</summary>
    private const int Flank = 3;

    /// <summary>Smooths the returns and picks out the robot's own, in place. It gives the noise of the ranges.</summary>
    public static double Refine(Sweep sweep)
    {
        Span<Beam> beams = sweep.Beams;
        double noise = EstimateNoise(beams);
        Span<int> surface = stackalloc int[beams.Length];
        int count = 0;
        for (int i = 0; i < beams.Length; i++)
        {
            if (count > 0 && beams[i].Echo != Echo.Silent && !Continues(sweep, surface[count - 1], i, noise))
            {
                Settle(sweep, surface[..count], noise);
                count = 0;
            }

            if (beams[i].Echo == Echo.Return)
            {
                surface[count++] = i;
            }
        }

        Settle(sweep, surface[..count], noise);
        CoverDropoutsOnBody(beams);
        return noise;
    }

    /// <summary>From the median second difference of neighbouring returns, which a smooth surface leaves near zero.</summary>
    private static double EstimateNoise(ReadOnlySpan<Beam> beams)
    {
        const double MedianPerDeviation = 0.6745 * 2.449, Bin = 0.0005;
        const int LeastSamples = 8;
        Span<int> counts = stackalloc int[(int)(MostNoise / Bin) + 1];
        int total = 0;
        for (int i = 2; i < beams.Length; i++)
        {
            if (beams[i - 2].Echo == Echo.Return && beams[i - 1].Echo == Echo.Return && beams[i].Echo == Echo.Return)
            {
                double bend = Math.Abs(beams[i - 2].Range - (2 * beams[i - 1].Range) + beams[i].Range);
                counts[(int)Math.Min((bend / (MedianPerDeviation * Bin)) + 0.5, counts.Length - 1)]++;
                total++;
            }
        }

        int median = 0;
        for (int below = counts[0]; 2 * below < total; below += counts[median])
        {
            median++;
        }

        return total < LeastSamples ? 0 : median * Bin;
    }

    /// <summary>Whether a beam met the same surface as an earlier one: one that slants by up to 70°, give or take the noise.</summary>
    private static bool Continues(Sweep sweep, int earlier, int beam, double noise)
    {
        const double Slant = 3, Deviations = 4.5;
        double from = sweep.Beams[earlier].Range, to = sweep.Beams[beam].Range;
        double gap = (beam - earlier) * Math.Abs(sweep.Step) * Math.Min(from, to);
        return sweep.Beams[beam].Echo == Echo.Return && beam - earlier <= MostDropouts + 1
            && Math.Abs(to - from) <= (Slant * gap) + (Deviations * noise) + Skin;
    }

    private static void Settle(Sweep sweep, ReadOnlySpan<int> surface, double noise)
    {
        Smooth(sweep, surface, noise);
        bool isOwn = IsOwn(sweep, surface, noise);
        for (int k = 0; k < surface.Length; k++)
        {
            ref Beam beam = ref sweep.Beams[surface[k]];
            beam.SurfaceFrom = surface[Math.Max(k - Flank, 0)];
            beam.SurfaceTo = surface[Math.Min(k + Flank, surface.Length - 1)];
            beam.Echo = isOwn || sweep.IsOnRobot(surface[k], beam.Range, 0) ? Echo.Body : Echo.Return;
        }
    }

    /// <summary>
    /// Each range becomes the mean of those within 1.5 deviations to either side. That leaves a flat surface where it is, and
    /// blunts a corner by less than the noise. A sharp edge that points at the lidar would sink much further, so no range moves by
    /// more than noise could have moved it.
    /// </summary>
    private static void Smooth(Sweep sweep, ReadOnlySpan<int> surface, double noise)
    {
        const double Deviations = 1.5, MostDeviations = 4.5;
        const int MostNeighbours = 12;
        float[] ranges = sweep.Scan.Ranges;
        for (int k = 0; k < surface.Length; k++)
        {
            double wanted = Math.Min(Deviations * noise / (ranges[surface[k]] * Math.Abs(sweep.Step)), MostNeighbours);
            int side = Math.Min((int)(wanted + 0.5), Math.Min(k, surface.Length - 1 - k));
            double sum = 0;
            foreach (int beam in surface.Slice(k - side, (2 * side) + 1))
            {
                sum += ranges[beam];
            }

            double own = ranges[surface[k]], most = MostDeviations * noise;
            sweep.Beams[surface[k]].Range = Math.Clamp(sum / ((2 * side) + 1), own - most, own + most);
        }
    }

    /// <summary>Most of it is on the outline, and none of it leads away, as a wall that the robot stands against would.</summary>
    private static bool IsOwn(Sweep sweep, ReadOnlySpan<int> surface, double noise)
    {
        const double StrayDeviations = 5;
        int near = 0;
        foreach (int beam in surface)
        {
            if (!sweep.IsOnRobot(beam, sweep.Beams[beam].Range, (2 * Skin) + (StrayDeviations * noise)))
            {
                return false;
            }

            near += sweep.IsOnRobot(beam, sweep.Beams[beam].Range, Skin + noise) ? 1 : 0;
        }

        return 2 * near >= surface.Length;
    }

    /// <summary>A dropout beside the body is the body too, and shows nothing of the ground behind it.</summary>
    private static void CoverDropoutsOnBody(Span<Beam> beams)
    {
        for (int first = 0, end = 0; first < beams.Length; first = ++end)
        {
            end = Beam.EndOfRun(beams, first, Echo.Silent);
            bool isBeside = (first > 0 && beams[first - 1].Echo == Echo.Body) || (end < beams.Length && beams[end].Echo == Echo.Body);
            for (int i = first; isBeside && end - first <= MostDropouts && i < end; i++)
            {
                beams[i].Echo = Echo.Body;
            }
        }
    }
}
