using Sets.Planning;
using Sets.Robots.Aircraft;
using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>An unpowered aircraft that earns by having seen a target lately, and can regain height only in a thermal.</summary>
internal sealed class GliderModel(GliderSettings settings) : Model(
    settings.TimeStep,
    Variables(settings.StateMin, settings.StateMax).Append(new Variable("since_seen") { IsCounter = true }),
    ((string[])["delta_e", "delta_a", "delta_r"]).Select(name => new Variable(name, -settings.LargestDeflection, settings.LargestDeflection)
    {
        FeedbackWeight = settings.LargestDeflection * settings.LargestDeflection,
    }))
{
    /// <summary>The counter of steps since the target was in view, and its value before the first sighting.</summary>
    public const int SinceSeen = StateCount, NeverSeen = 1_000_000_000;

    private readonly double _cosCone = Math.Cos(settings.ConeAngle);

    /// <summary>Level flight to the north at 30 m/s.</summary>
    public static double[] Start(double north = 0, double east = 0, double down = -500) => [north, east, down, 30, 0, 0, 0, 0, 0, 0, 0, 0, NeverSeen];

    public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
    {
        System.Runtime.CompilerServices.Unsafe.SkipInit(out Loads<T> loads);
        Aerosonde.AirLoads(state, input, settings.DragFactor, ref loads);
        T inThermal = (state[North] >= settings.ThermalMin.North) & (state[North] <= settings.ThermalMax.North)
            & (state[East] >= settings.ThermalMin.East) & (state[East] <= settings.ThermalMax.East)
            & (state[Down] >= settings.ThermalMin.Down) & (state[Down] <= settings.ThermalMax.Down);
        loads.Gravity = Aerosonde.Gravity - (inThermal & (settings.ThermalForce / Aerosonde.Mass));
        Aerosonde.Body.Advance(state, loads, TimeStep, after);
    }

    public override void UpdateCounters<T>(Span<T> state, T time)
    {
        T north = settings.Target.North - state[North], east = settings.Target.East - state[East], down = settings.Target.Down - state[Down];
        T squared = (north * north) + (east * east) + (down * down), inView = squared < settings.ConeLength * settings.ConeLength;
        if (Lane.Any(inView))
        {
            Lane.SinCos(state[Theta], out T sinTheta, out T cosTheta);
            Lane.SinCos(state[Psi], out T sinPsi, out T cosPsi);
            inView &= (cosTheta * ((cosPsi * north) + (sinPsi * east))) - (sinTheta * down) > T.Sqrt(squared) * _cosCone;
        }

        state[SinceSeen] = ~inView & (state[SinceSeen] + 1);
    }

    /// <remarks>The paper's s(d, a) = 1 − (2/π)·atan(d/a) is (2/π)·atan2(a, d).</remarks>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time)
    {
        T north = settings.Target.North - state[North], east = settings.Target.East - state[East], down = settings.Target.Down - state[Down];
        T nearness = Lane.Atan2(settings.NearnessScale, T.Sqrt((north * north) + (east * east) + (down * down))) * (1 / Math.PI);
        T levelness = Lane.Atan2(1, T.Sqrt((state[Phi] * state[Phi]) + (state[Theta] * state[Theta]))) * (2 / Math.PI);
        T isRemembered = (state[SinceSeen] >= settings.MemoryFrom) & (state[SinceSeen] < settings.MemorySteps);
        return settings.AliveWeight + (T.Select(isRemembered, 1, nearness) * settings.WatchWeight) + (levelness * settings.LevelWeight);
    }
}
