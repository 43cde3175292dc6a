namespace Sets.Onboard.Tests.Invariants;

internal readonly record struct Motion(double X, double Y, double Yaw, double Speed, double Turn);

internal readonly record struct Command(double Speed, double Turn);

/// <summary>A random base, and its true motion in fine steps, which shares no code with the product's.</summary>
internal sealed class Machine
{
    public const double Step = 0.005;

    private readonly double _speedLag, _turnLag, _margin;
    private readonly bool _hasSmoother;
    private Command _smoothed;

    public Machine(Random random)
    {
        Outline = DrawOutline(random);
        _speedLag = random.Between(0.05, 0.35);
        _turnLag = random.Between(0.05, 0.3);
        _margin = random.Pick(0.015, random.Between(0.01, 0.08));
        Forward = random.Between(0.3, 1.5);
        Reverse = random.Pick(0, random.Between(0.2, 1), 0.5);
        Turn = random.Between(0.5, 2);
        MaxSpeed = random.Pick(2, random.Between(0.2, 1.5));
        MaxTurn = random.Pick(3, random.Between(0.4, 2));
        int kind = random.Next(5);
        if (kind < 2)
        {
            Acceleration = random.Pick(0, random.Between(0.5, 3), 1);
            Deceleration = random.Pick(0, random.Between(0.5, 3), 0.5, 1);
            Angular = random.Pick(0, random.Between(1, 5));
            _hasSmoother = kind == 0;
        }

        Gains = kind == 2
            ? [random.Between(-0.3, 0.1), random.Between(-0.03, 0.03), random.Between(-0.7, 0.7), random.Between(-0.3, 0.1)]
            : [0, 0, 0, 0];
    }

    public Spot[] Outline { get; }

    public double Forward { get; }

    public double Reverse { get; }

    public double Turn { get; }

    public double MaxSpeed { get; }

    public double MaxTurn { get; }

    public double Acceleration { get; }

    public double Deceleration { get; }

    public double Angular { get; }

    /// <summary>a1 to a4.</summary>
    public double[] Gains { get; }

    public Motion Motion { get; set; }

    public IEnumerable<string> Parameters => new FormattableString[]
    {
        $"footprint:=[{string.Join(", ", Outline.Select(corner => FormattableString.Invariant($"{corner.X}, {corner.Y}")))}]",
        $"tau_v:={_speedLag}", $"tau_omega:={_turnLag}", $"margin:={_margin}", $"max_u_v:={Forward}", $"min_u_v:={-Reverse}",
        $"max_u_omega:={Turn}", $"max_v:={MaxSpeed}", $"max_omega:={MaxTurn}", $"max_acceleration:={Acceleration}",
        $"max_deceleration:={Deceleration}", $"max_angular_acceleration:={Angular}",
    }.Select(parameter => "robot." + FormattableString.Invariant(parameter));

    public Command Settled(Command input) => new(
        ((1 + Gains[0]) * input.Speed) + (Gains[1] * input.Turn), (Gains[2] * input.Speed) + ((1 + Gains[3]) * input.Turn));

    /// <summary>The nearest to a wish that the rate limits allow within some seconds.</summary>
    public Command Ramp(Command from, Command wish, double seconds)
    {
        double sign = from.Speed < 0 ? -1 : 1, size = Math.Abs(from.Speed), wanted = sign * wish.Speed;
        double up = Acceleration > 0 ? Acceleration : 1e9, down = Deceleration > 0 ? Deceleration : 1e9, turn = Angular > 0 ? Angular : 1e9;
        double least = size >= down * seconds ? size - (down * seconds) : -up * (seconds - (size / down));
        return new(
            sign * Math.Clamp(wanted, least, size + (up * seconds)),
            Math.Clamp(wish.Turn, from.Turn - (turn * seconds), from.Turn + (turn * seconds)));
    }

    /// <summary>Its limits are either a smoother's, ahead of the motors, or the motors' own.</summary>
    public void Advance(Command input)
    {
        _smoothed = _hasSmoother ? Ramp(_smoothed, input, Step) : input;
        Command target = Settled(_smoothed);
        Motion m = Motion;
        var next = new Command(
            target.Speed + ((m.Speed - target.Speed) * Math.Exp(-Step / _speedLag)),
            target.Turn + ((m.Turn - target.Turn) * Math.Exp(-Step / _turnLag)));
        next = _hasSmoother ? next : Ramp(new(m.Speed, m.Turn), next, Step);
        double way = Step * (m.Speed + next.Speed) / 2, angle = Step * (m.Turn + next.Turn) / 2;
        Motion = new(
            m.X + (way * Math.Cos(m.Yaw + (angle / 2))), m.Y + (way * Math.Sin(m.Yaw + (angle / 2))), m.Yaw + angle, next.Speed, next.Turn);
    }

    /// <summary>
    /// A rectangle with its base frame anywhere along it, or corners at random distances round that frame, often concave.
    /// </summary>
    private static Spot[] DrawOutline(Random random)
    {
        if (random.Next(2) == 0)
        {
            double front = random.Between(0.05, 0.45), back = -random.Between(0.05, 0.3), half = random.Between(0.08, 0.25);
            return [new(front, half), new(front, -half), new(back, -half), new(back, half)];
        }

        int count = random.Next(4, 9);
        return
        [
            .. Enumerable.Range(0, count)
                .Select(i => (Angle: (i + random.Between(0, 0.6)) * Math.Tau / count, Radius: random.Between(0.1, 0.35)))
                .Select(corner => new Spot(corner.Radius * Math.Cos(corner.Angle), corner.Radius * Math.Sin(corner.Angle))),
        ];
    }
}
