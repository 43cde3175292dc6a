namespace Sets.Robots.Aircraft;

/// <summary>A sphere that moves at a constant velocity.</summary>
internal readonly record struct Sphere(Ned Centre, double Radius, Ned Velocity = default)
{
    public Sphere After(double seconds) => this with { Centre = Centre + (Velocity * seconds) };

    /// <summary>The distance from its surface to a point; negative inside.</summary>
    public double Clearance(Ned point) => (point - Centre).Length - Radius;
}

/// <summary>A vertical column of air, of any height, that rises at <paramref name="Speed"/> m/s.</summary>
internal readonly record struct AirColumn(double North, double East, double Radius, double Speed);

/// <summary>What an aircraft flies among, at one instant. Its arrays are never changed.</summary>
internal sealed record Airspace(Ned[] Targets, Sphere[] Obstacles, AirColumn[] Columns)
{
    public static Airspace Empty { get; } = new([], [], []);

    /// <summary>The same, once the obstacles have moved on.</summary>
    public Airspace After(double seconds) => this with { Obstacles = [.. Obstacles.Select(obstacle => obstacle.After(seconds))] };

    /// <summary>Writes a goal for a visit to each target, and null in the places that are left.</summary>
    public void WriteGoals(double radius, Span<Goal?> goals)
    {
        for (int i = 0; i < goals.Length; i++)
        {
            goals[i] = i < Targets.Length && Targets[i] is var (north, east, down)
                ? new Goal([north, east, down], radius) { EndsPlan = false }
                : null;
        }
    }

    /// <summary>Whether a target, obstacle or column has come, gone, or changed by more than some metres or some m/s of wind.</summary>
    public bool DiffersFrom(Airspace other, double metres, double windSpeed) =>
        Differ(Targets, other.Targets, (a, b) => (a - b).Length > metres)
        || Differ(Obstacles, other.Obstacles, (a, b) => (a.Centre - b.Centre).Length + Math.Abs(a.Radius - b.Radius) > metres)
        || Differ(Columns, other.Columns, (a, b) =>
            double.Hypot(a.North - b.North, a.East - b.East) + Math.Abs(a.Radius - b.Radius) > metres
            || Math.Abs(a.Speed - b.Speed) > windSpeed);

    private static bool Differ<T>(T[] these, T[] those, Func<T, T, bool> differ) =>
        these.Length != those.Length || these.Zip(those, differ).Contains(true);
}
