namespace Sets.Robots.Tracked;

/// <summary>
/// Decides when to go round. Within one horizon, slowing is always cheaper than swerving, so the reward alone creeps up to whatever stands
/// squarely in the way. A driver who keeps pushing while held up is taken to want the far side of it.
/// </summary>
internal sealed class Impatience
{
    /// <summary>Held up is slower than this share of the driver's speed.</summary>
    private const double HeldUpShare = 0.5;

    /// <summary>In m/s. A driver who asks for less is turning or parking.</summary>
    private const double LeastPush = 0.1;

    /// <summary>Seconds of being held up before a detour is looked for, and before one that leads nowhere is given up.</summary>
    private const double Patience = 0.5, Perseverance = 4;

    /// <summary>The heading that the driver wants is the one that their turn rate leads to in this many seconds.</summary>
    private const double IntentSeconds = 0.5;

    /// <summary>The room that a gap must leave on each side, in vehicle widths. Each attempt that fails asks for the next.</summary>
    private static readonly double[] Spares = [0, 0.25, 0.5];

    private Detour? _detour;
    private int _failures;
    private double _since = double.NaN, _leastCost;

    /// <summary>The detour in force, if any.</summary>
    /// <param name="vehicle">The constants.</param>
    /// <param name="time">Seconds, on a clock that does not go back.</param>
    /// <param name="state">The vehicle.</param>
    /// <param name="command">The driver's, within the limits.</param>
    /// <param name="map">The hazards.</param>
    public Detour? Update(TrackedVehicle vehicle, double time, TrackedState state, Drive command, HazardMap map)
    {
        bool isPushed = command.Speed >= LeastPush && vehicle.DetourReach > 0;
        if (_detour is not null)
        {
            double cost = _detour.CostToGo(state.Pose);
            (_leastCost, _since) = cost < _leastCost - (vehicle.Length / 4) ? (cost, time) : (_leastCost, _since);
            bool hasFailed = time - _since > Perseverance;
            if (hasFailed || command.Speed <= 0 || _detour.IsOverAt(state.Pose))
            {
                _detour = null;
                _since = time;
                _failures = hasFailed ? (_failures + 1) % Spares.Length : 0;
            }
        }
        else if (!isPushed || state.Speed > HeldUpShare * command.Speed || double.IsNaN(_since))
        {
            _since = time;
        }
        else if (time - _since >= Patience && map.IsPrepared)
        {
            PlanarPose line = state.Pose with { Yaw = state.Yaw + (IntentSeconds * command.Turn) };
            _detour = Detour.Find(vehicle, map, line, Spares[_failures] * vehicle.Width);
            _since = time;
            _leastCost = double.MaxValue;
            _failures = _detour is null ? 0 : _failures;
        }

        return _detour;
    }
}
