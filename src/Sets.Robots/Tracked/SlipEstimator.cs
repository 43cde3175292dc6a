namespace Sets.Robots.Tracked;

/// <summary>Estimates σ in (sideways speed) = σ·|v|, by a normalised gradient step. At rest it keeps what it last saw.</summary>
internal sealed class SlipEstimator
{
    private const double MemorySeconds = 0.1, Most = 0.5;

    /// <summary>Below this speed, in m/s, the odometry's noise outweighs the slip, and learning slows.</summary>
    private const double Slow = 0.15;

    /// <summary>Less slip than this is that noise.</summary>
    private const double Least = 0.02;

    private double _slip;

    public double Slip => Math.Abs(_slip) < Least ? 0 : _slip;

    public void Update(double seconds, double speed, double sidewaysSpeed)
    {
        double error = sidewaysSpeed - (_slip * Math.Abs(speed)), share = 1 - Math.Exp(-seconds / MemorySeconds);
        _slip = Math.Clamp(_slip + (share * error * Math.Abs(speed) / ((speed * speed) + (Slow * Slow))), -Most, Most);
    }
}
