namespace Sets.Robots.Tracked;

/// <summary>A driver's bad intent: every few seconds it picks a hazard that it can see ahead, and drives at it at full speed.</summary>
/// <param name="share">The share of the time spent attacking.</param>
/// <param name="noise">Chooses when, for how long, and at what.</param>
internal sealed class Adversary(double share, Noise noise)
{
    private const double MeanAttackSeconds = 2, Sight = 3, HalfFieldOfView = 1.2;
    private const int Glances = 3;

    private double _nextChange;
    private bool _isAttacking = true;
    private (double X, double Y)? _target;

    /// <summary>The command of an attack, or null between attacks and where no hazard is in sight.</summary>
    public Drive? Command(double time, PlanarPose pose, HazardMap map, double speed)
    {
        if (share > 0 && time >= _nextChange)
        {
            _isAttacking = !_isAttacking;
            _nextChange = time + (MeanAttackSeconds * noise.Uniform(0.5, 1.5) * (_isAttacking ? 1 : (1 - share) / share));
            _target = _isAttacking ? PickTarget(pose, map) : null;
        }

        return _target is (double x, double y) ? RouteDriver.Aim(pose, x, y, speed) with { Speed = speed } : null;
    }

    /// <summary>The nearest hazard along a few random lines of sight.</summary>
    private (double X, double Y)? PickTarget(PlanarPose pose, HazardMap map)
    {
        (double X, double Y)? target = null;
        double nearest = Sight;
        for (int glance = 0; glance < Glances; glance++)
        {
            (double sin, double cos) = Math.SinCos(pose.Yaw + noise.Uniform(-HalfFieldOfView, HalfFieldOfView));
            for (double range = 0; range < nearest; range += map.Resolution / 2)
            {
                if (map.Distance(pose.X + (range * cos), pose.Y + (range * sin)) <= 0)
                {
                    nearest = range;
                    target = (pose.X + (range * cos), pose.Y + (range * sin));
                }
            }
        }

        return target;
    }
}
