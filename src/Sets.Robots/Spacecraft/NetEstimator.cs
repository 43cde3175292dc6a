using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>
/// Estimates the net's nodes, which no sensor sees. It moves the craft and the target along their measured paths, and lets the tether's
/// dynamics carry the nodes with them. Tension pulls any error out, and a node that has met the target stays on its side of it.
/// </summary>
internal sealed class NetEstimator
{
    /// <summary>Seconds over which measured positions are smoothed. The stiff tether would turn their noise into forces.</summary>
    private const double Smoothing = 0.3;

    /// <summary>After a silence of this many seconds, or a jump of this many metres, the net is taken to be straight again.</summary>
    private const double LongestGap = 20, LongestJump = 0.5;

    private static readonly double[] NoThrust = new double[4];

    private double[]? _state;

    /// <summary>The whole state, from one whose measured bodies are filled in.</summary>
    /// <param name="dynamics">The tether, as the planner knows it.</param>
    /// <param name="measured">Its nodes are ignored.</param>
    /// <param name="seconds">Since the last update. Nothing changes unless it is positive.</param>
    public double[] Update(TetherDynamics dynamics, ReadOnlySpan<double> measured, double seconds)
    {
        double[] end = measured[..StateCount].ToArray();
        if (_state is null || Math.Abs(seconds) > LongestGap || !Smooth(_state, end, Math.Max(seconds, 0)))
        {
            _state = measured[..StateCount].ToArray();
            LayNetStraight(_state);
        }
        else if (seconds > 0)
        {
            Carry(dynamics, _state, end, seconds);
        }

        return [.. _state];
    }

    public void Reset() => _state = null;

    /// <summary>Blends each measured position with the one that its velocities lead to. False if they are too far apart.</summary>
    private static bool Smooth(double[] last, double[] end, double seconds)
    {
        foreach (int i in Measured.SelectMany(body => (int[])[(body * BodySize) + X, (body * BodySize) + Y]))
        {
            double expected = last[i] + (seconds * (last[i + Vx] + end[i + Vx]) / 2);
            if (Math.Abs(end[i] - expected) > LongestJump)
            {
                return false;
            }

            end[i] = double.Lerp(end[i], expected, Math.Exp(-seconds / Smoothing));
        }

        return true;
    }

    private static void Carry(TetherDynamics dynamics, double[] state, double[] end, double seconds)
    {
        double[] start = [.. state];
        int steps = (int)Math.Ceiling(2 * seconds / dynamics.StableStep);
        for (int step = 1; step <= steps; step++)
        {
            dynamics.Advance(state, NoThrust, seconds / steps);
            foreach (int body in Measured)
            {
                for (int i = body * BodySize; i < (body + 1) * BodySize; i++)
                {
                    state[i] = double.Lerp(start[i], end[i], (double)step / steps);
                }
            }
        }
    }
}
