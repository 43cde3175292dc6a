namespace Sets.Robots.Tracked;

/// <summary>
/// The paper's attack on the drive motors: off, the left track, off, the right, off, both, and so on, from a random place in that order.
/// </summary>
/// <param name="loss">The share of its speed that a degraded track loses.</param>
/// <param name="period">The mean seconds from one toggle to the next.</param>
/// <param name="noise">Varies each of those by up to a fifth.</param>
internal sealed class TrackDegradation(double loss, double period, Noise noise)
{
    private static readonly (bool Left, bool Right)[] Phases = [default, (true, false), default, (false, true), default, (true, true)];

    private int _phase = 2 * (int)noise.Uniform(0, 3);
    private double _nextToggle = period * noise.Uniform(0.2, 1.2);

    /// <summary>
    /// The gains at a time, which must not go back. The tracks run at v ∓ ω·gauge/2, and each is scaled by what it has left.
    /// </summary>
    public DriveGains At(double time, double gauge)
    {
        for (; time >= _nextToggle; _nextToggle += period * noise.Uniform(0.8, 1.2))
        {
            _phase = (_phase + 1) % Phases.Length;
        }

        double left = Phases[_phase].Left ? -loss : 0, right = Phases[_phase].Right ? -loss : 0;
        return new DriveGains((left + right) / 2, (right - left) * gauge / 4, (right - left) / gauge, (left + right) / 2);
    }
}
