namespace Sets.Robots.Tracked;

/// <summary>
/// Decides when to go round. Within one horizon, slowing is always cheaper than swerving, so the reward alone creeps up to whatever stands
/// squarely in the way. A driver who keeps pushing while held up is taken to want the far side of it.
/// </summary>
internal sealed class Impatience
{
    /// <summary>
    /// Held up is slowing, to less than this share of the driver's speed. The sooner that is noticed, the less far into a pocket it is.
    /// </summary>
    private const double HeldUpShare = 0.9;

    /// <summary>A vehicle that has gained this share of the driver's speed is getting under way, and is not held up.</summary>
    private const double GainShare = 0.3;

    /// <summary>In m/s. A driver who asks for less is turning or parking.</summary>
    private const double LeastPush = 0.1;

    /// <summary>Seconds of being held up before a detour is looked for, and before one that leads nowhere is given up.</summary>
    private const double Patience = 0.5, Perseverance = 4;

    /// <summary>The heading that the driver wants is the one that their turn rate leads to in this many seconds.</summary>
    private const double IntentSeconds = 0.5;

    /// <summary>A driver who wants to turn this many radians further from a detour's goal does not want the detour.</summary>
    private const double Refusal = 0.4;

    private Detour? _detour;
    private PlanarPose _passed;
    private double _since = double.NaN, _slowest;

    /// <summary>Whether a driver asks for enough to be taken round, and may be.</summary>
    public static bool IsPushed(TrackedVehicle vehicle, Drive command) => command.Speed >= LeastPush && vehicle.DetourReach > 0;

    /// <summary>The detour in force, if any.</summary>
    /// <param name="vehicle">The constants.</param>
    /// <param name="time">Seconds, on a clock that does not go back.</param>
    /// <param name="state">The vehicle.</param>
    /// <param name="command">The driver's, within the limits.</param>
    /// <param name="map">The hazards.</param>
    public Detour? Update(TrackedVehicle vehicle, double time, TrackedState state, Drive command, HazardMap map)
    {
        PlanarPose intent = state.Pose with { Yaw = state.Yaw + (IntentSeconds * command.Turn) };
        bool isGaining = state.Speed > _slowest + (GainShare * command.Speed);
        if (_detour is not null)
        {
            bool hasMoved = double.Hypot(state.X - _passed.X, state.Y - _passed.Y) > vehicle.Length / 2;
            (_passed, _since) = hasMoved ? (state.Pose, time) : (_passed, _since);
            bool isRefused = _detour.Aversion(intent) - _detour.Aversion(state.Pose) > Refusal;
            if (time - _since > Perseverance || command.Speed <= 0 || isRefused || _detour.IsOverAt(state.Pose))
            {
                _detour = null;
                _since = time;
            }
        }
        else if (!IsPushed(vehicle, command) || state.Speed > HeldUpShare * command.Speed || isGaining || double.IsNaN(_since))
        {
            _since = time;
        }
        else if (time - _since >= Patience && map.IsPrepared)
        {
            _detour = new Detour(vehicle, intent);
            _passed = state.Pose;
            _since = time;
        }

        _slowest = _since == time ? state.Speed : Math.Min(_slowest, state.Speed);
        return _detour;
    }
}
