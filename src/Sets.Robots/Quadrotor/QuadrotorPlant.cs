using static Sets.Robots.Aircraft.RigidBody;
using static Sets.Robots.Quadrotor.Airframe;

namespace Sets.Robots.Quadrotor;

/// <summary>
/// The simulated quadrotor. Its mass, inertias and aerodynamics are off from the nominal ones, its steps are finer than a plan's, its
/// columns gust, and the air acts on it by formulas that the planner never sees. Every constant here is chosen.
/// </summary>
internal sealed class QuadrotorPlant
{
    /// <summary>Seconds for which an input is held: the autopilot runs at 100 Hz.</summary>
    public const double Step = 0.01;

    private const int Substeps = 4;

    /// <summary>A column's speed varies by this share, over about this many seconds.</summary>
    private const double Gustiness = 0.05, GustTime = 0.5;

    /// <summary>The standard deviation of each state's measurement, as from motion capture and gyroscopes.</summary>
    private static readonly double[] SensorNoise = [0.002, 0.002, 0.002, 0.01, 0.01, 0.01, 0.002, 0.002, 0.002, 0.005, 0.005, 0.005];

    private readonly QuadrotorDynamics _dynamics;
    private readonly FanArray _fans;
    private readonly Noise _noise;
    private readonly double _weight, _sideDrag, _topDrag, _rotorDrag, _inflowLoss, _flapping;
    private double _gust;

    public QuadrotorPlant(Airframe nominal, FanArray fans, Ned start, Noise noise)
    {
        (double x, double y, double z) = nominal.Inertia;
        Airframe real = nominal with
        {
            Mass = noise.Perturb(nominal.Mass),
            Inertia = (noise.Perturb(x), noise.Perturb(y), noise.Perturb(z)),
        };
        _dynamics = new QuadrotorDynamics(real);
        _fans = fans;
        _noise = noise;
        _weight = real.Weight;
        _sideDrag = noise.Perturb(0.012);
        _topDrag = noise.Perturb(0.024);
        _rotorDrag = noise.Perturb(0.04);
        _inflowLoss = noise.Perturb(0.05);
        _flapping = noise.Perturb(0.0003);
        State = [start.North, start.East, start.Down, .. new double[StateCount - 3]];
    }

    public double[] State { get; private set; }

    /// <summary>The thrust that holds it in a level hover where it is; zero if the wind lifts it even with none.</summary>
    public double HoverThrust
    {
        get
        {
            // The air's force is linear in √T, so T = weight + force is a quadratic in √T.
            double idle = Air(0).ForceZ.Value, half = (Air(1).ForceZ.Value - idle) / 2;
            return _weight + idle > 0 ? Math.Pow(half + Math.Sqrt((half * half) + _weight + idle), 2) : 0;
        }
    }

    public double[] Measure() => [.. State.Zip(SensorNoise, _noise.Measure)];

    public void Advance(ReadOnlySpan<double> input)
    {
        _gust += _noise.Measure(-_gust * Step / GustTime, Gustiness * Math.Sqrt(2 * Step / GustTime));
        for (int i = 0; i < Substeps; i++)
        {
            Loads<Scalar> loads = Air(input[Thrust]);
            double[] after = new double[StateCount];
            _dynamics.Advance(Scalar.Of(State), Scalar.Of(input), ref loads, Step / Substeps, Scalar.Of(after.AsSpan()));
            State = after;
        }
    }

    /// <summary>
    /// With a the body's velocity through the air: the frame drags by |a|·a, and the rotors, in step with their speed √T, drag sideways,
    /// lose thrust in a climb, and flap away from the oncoming air.
    /// </summary>
    private Loads<Scalar> Air(double thrust)
    {
        (Scalar x, Scalar y, Scalar z) = new Attitude<Scalar>(Scalar.Of(State)).WorldToBody(0, 0, _fans.SpeedAt(State) * (1 + _gust));
        double u = State[U] + x.Value, v = State[V] + y.Value, w = State[W] + z.Value;
        double airspeed = Math.Sqrt((u * u) + (v * v) + (w * w)),
            rotors = Math.Sqrt(thrust),
            side = (_sideDrag * airspeed) + (_rotorDrag * rotors);
        return new Loads<Scalar>
        {
            ForceX = -side * u,
            ForceY = -side * v,
            ForceZ = -((_topDrag * airspeed) + (_inflowLoss * rotors)) * w,
            Roll = -_flapping * rotors * v,
            Pitch = _flapping * rotors * u,
            Gravity = Gravity,
        };
    }
}
