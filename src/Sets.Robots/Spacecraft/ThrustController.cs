using static Sets.Robots.Spacecraft.Formation;

namespace Sets.Robots.Spacecraft;

/// <summary>Each craft's tracking controller: the plan's thrust, plus m·kᵥ·(v_ref + kₚ·(p_ref − p) − v) along each axis.</summary>
internal static class ThrustController
{
    private const double VelocityGain = 4, PositionGain = 0.5;

    public static double[] Follow(
        SpacecraftPair pair, ReadOnlySpan<double> reference, ReadOnlySpan<double> planned, ReadOnlySpan<double> measured)
    {
        var thrust = new double[planned.Length];
        for (int j = 0; j < thrust.Length; j++)
        {
            // Catching up must not use the speed that the plan left as a margin.
            int position = (j / 2 * BodySize) + (j % 2), velocity = position + Vx;
            double wanted = Math.Clamp(
                reference[velocity] + (PositionGain * (reference[position] - measured[position])), -pair.PlannedSpeed, pair.PlannedSpeed);
            thrust[j] = Math.Clamp(planned[j] + (pair.CraftMass * VelocityGain * (wanted - measured[velocity])), -pair.Thrust, pair.Thrust);
        }

        return thrust;
    }

    /// <summary>With no plan: null the velocity.</summary>
    public static double[] Brake(SpacecraftPair pair, ReadOnlySpan<double> measured)
    {
        double[] atRest = [.. measured];
        Body(atRest, Craft0)[Vx..].Clear();
        Body(atRest, Craft1)[Vx..].Clear();
        return Follow(pair, atRest, [0, 0, 0, 0], measured);
    }
}
