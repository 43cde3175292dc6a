using static Sets.Robots.Aircraft.RigidBody;

namespace Sets.Robots.Glider;

/// <summary>
/// The glider's tracking controller. It adds to the plan's deflections what holds the plan's track over the ground, and its timing.
/// With no engine it cannot hold the plan's height as well, so an error in drag shows there, and the planner takes it up.
/// </summary>
internal static class GlideController
{
    /// <summary>
    /// The outer loops: heading for a metre across the track, bank for heading, speed for a metre along it, pitch for speed.
    /// </summary>
    private const double AcrossGain = 0.015, HeadingGain = 1.8, AlongGain = 0.25, SpeedGain = 0.06;

    /// <summary>The inner loops, in radians of deflection.</summary>
    private const double BankGain = 0.6, PitchGain = 2, PitchRateGain = 0.15, SlipGain = 0.04;

    /// <summary>The most that it adds to the plan's bank and pitch, in radians, and to its speed, in m/s.</summary>
    private const double MostBank = 0.3, MostPitch = 0.15, MostSpeed = 2.5;

    public static double[] Follow(ReadOnlySpan<double> reference, ReadOnlySpan<double> planned, ReadOnlySpan<double> x)
    {
        (double sin, double cos) = Math.SinCos(reference[Psi]);
        double north = reference[North] - x[North], east = reference[East] - x[East];
        double along = (north * cos) + (east * sin), across = (east * cos) - (north * sin);
        double heading = Math.IEEERemainder(reference[Psi] - x[Psi], Math.Tau) + Math.Atan(across * AcrossGain);
        double bank = reference[Phi] + Math.Clamp(heading * HeadingGain, -MostBank, MostBank);
        double speed = reference[U] + Math.Clamp(along * AlongGain, -MostSpeed, MostSpeed);
        double pitch = reference[Theta] + Math.Clamp((x[U] - speed) * SpeedGain, -MostPitch, MostPitch);
        return
        [
            planned[Aerosonde.Elevator] + ((x[Theta] - pitch) * PitchGain) + ((x[Q] - reference[Q]) * PitchRateGain),
            planned[Aerosonde.Aileron] + ((bank - x[Phi]) * BankGain),
            planned[Aerosonde.Rudder] + ((reference[V] - x[V]) * SlipGain),
        ];
    }
}
