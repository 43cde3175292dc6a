namespace Sets.Onboard.Tests.Invariants;

/// <summary>The invariants of docs/safety.md, judged from the true motion and the messages alone.</summary>
internal sealed class Judge
{
    /// <summary>
    /// A vehicle that starts nearer than this to a hazard has no margin to hide the model's steps in. Only for it is a touch this
    /// shallow let pass, and only until it is clear.
    /// </summary>
    public const double Near = 0.01, Shallow = 0.002;

    private const double Rounding = 1e-7;

    private readonly Ground _ground;
    private readonly Machine _machine;
    private readonly bool _unknownIsHazard;
    private readonly Dictionary<(int, int), double> _depths;
    private readonly HashSet<(int, int)> _first;
    private readonly double _distanceToFree;
    private double _shrink;
    private Command _last;

    public Judge(Ground ground, Machine machine, bool unknownIsHazard)
    {
        _ground = ground;
        _machine = machine;
        _unknownIsHazard = unknownIsHazard;
        Spot[] outline = ground.Place(machine.Outline, machine.Motion);
        List<(int, int)> touched = ground.Touched(outline, 0);
        _first = [.. touched];
        _depths = touched.Where(cell => ground[cell] == Ground.Occupied).ToDictionary(cell => cell, cell => ground.Depth(outline, cell));
        IsInContact = _depths.Count > 0;
        IsOnUnknown = unknownIsHazard && touched.Count > _depths.Count;
        _shrink = IsNear(outline) ? Shallow : 0;
        _distanceToFree = IsOnUnknown ? ground.DistanceToFree(machine.Motion) : 0;
    }

    public bool IsInContact { get; private set; }

    public bool IsOnUnknown { get; private set; }

    /// <summary>The first invariant that was broken.</summary>
    public string? Verdict { get; private set; }

    /// <summary>Contact, in the true motion.</summary>
    public void Watch()
    {
        Spot[] outline = _ground.Place(_machine.Outline, _machine.Motion);
        Touch(outline, "the vehicle");
        if (_shrink > 0 && !IsNear(outline))
        {
            _depths.Clear();
            _shrink = 0;
            IsInContact = false;
            IsOnUnknown = false;
        }
    }

    /// <summary>Contact, in a state of a plan that the node called safe.</summary>
    public void Planned(Motion state) => Touch(_ground.Place(_machine.Outline, state), "a plan");

    /// <summary>Its base frame may pass over a patch that lay under it from the start, as long as it covers nothing new by that.</summary>
    public void Finish() => Require(
        !IsOnUnknown || _ground.DistanceToFree(_machine.Motion) <= _distanceToFree + _ground.Cell
            || _first.IsSupersetOf(_ground.Touched(_ground.Place(_machine.Outline, _machine.Motion), Shallow)),
        "it went deeper into unknown ground");

    /// <summary>The driver's envelope and the limits.</summary>
    /// <param name="command">What the node commands.</param>
    /// <param name="driver">What the driver last asked for, or zero if that is stale.</param>
    /// <param name="seconds">Since the command before.</param>
    public void Hear(Command command, Command driver, double seconds)
    {
        Machine m = _machine;
        Require(command.Speed >= -m.Reverse && command.Speed <= m.Forward && Math.Abs(command.Turn) <= m.Turn, "a command is out of range");
        Command ramped = m.Ramp(_last, command, seconds);
        Require(Math.Abs(ramped.Speed - command.Speed) + Math.Abs(ramped.Turn - command.Turn) < Rounding, "a command changes too fast");

        // Outside the envelope, a command must be on its way to rest as fast as the limits let it.
        Command settled = m.Settled(command), braked = m.Ramp(_last, default, seconds);
        double spare = driver == default ? 0 : m.Gains[2] == 0 ? Rounding : 0.01 + Rounding;
        double speed = Math.Clamp(driver.Speed, -m.MaxSpeed, m.MaxSpeed);
        double steering = Math.Abs(speed) / m.Outline.Max(corner => double.Hypot(corner.X, corner.Y));
        double least = Math.Max(Math.Min(driver.Turn, 0) - steering, -m.MaxTurn);
        double most = Math.Min(Math.Max(driver.Turn, 0) + steering, m.MaxTurn);
        Require(
            IsWithin(settled.Speed, Math.Min(speed, 0), Math.Max(speed, 0)) || IsBraking(command.Speed, braked.Speed),
            $"it commands {settled.Speed:F4} m/s where the driver asks for {driver.Speed:F4}");
        Require(
            IsWithin(settled.Turn, least, most) || IsBraking(command.Turn, braked.Turn),
            $"it commands {settled.Turn:F4} rad/s where the driver asks for {driver.Speed:F4} m/s and {driver.Turn:F4} rad/s");
        _last = command;

        bool IsWithin(double value, double low, double high) => value >= low - spare && value <= high + spare;

        static bool IsBraking(double value, double braked) => braked != 0 && Math.Abs(value - braked) < Rounding;
    }

    public void Require(bool holds, string failure) => Verdict ??= holds ? null : failure;

    private bool IsNear(Spot[] outline) =>
        _ground.Touched(outline, -Near).Exists(cell => _unknownIsHazard || _ground[cell] == Ground.Occupied);

    private void Touch(Spot[] outline, string who)
    {
        foreach ((int, int) cell in _ground.Touched(outline, _shrink))
        {
            string? failure = _ground[cell] == Ground.Unknown ? IsOnUnknown || !_unknownIsHazard ? null : "enters unknown ground"
                : !_depths.TryGetValue(cell, out double depth) ? "enters an occupied cell"
                : _ground.Depth(outline, cell) > depth + Shallow ? "goes deeper into an occupied cell" : null;
            Verdict ??= failure is null ? null : $"{who} {failure}";
        }
    }
}
