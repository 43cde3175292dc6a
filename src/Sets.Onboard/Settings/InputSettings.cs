namespace Sets.Onboard;

internal enum TwistFrame
{
    /// <summary>The robot's own axes, as nav_msgs/Odometry specifies.</summary>
    Child,

    /// <summary>The axes of the pose, as some estimators publish it.</summary>
    World,
}

/// <summary>The parameters of the inputs that every robot has. config/common.yaml has the defaults.</summary>
internal sealed class InputSettings(Declarations p)
{
    public const string UsualBase = "base_link";

    /// <summary>The frame of the robot's outline and commands.</summary>
    public string BaseFrame { get; } =
        p.Parameters.Text("frames.base", "The robot's own frame. Odometry of another is moved to it through tf.", UsualBase, readOnly: true)
            .Value.TrimStart('/') is { Length: > 0 } name ? name : UsualBase;

    public string PlanFrame { get; } = p.Parameters.Text("frames.plan", "The frame of the plans; empty is the odometry's own.").Value;

    public double TransformTimeout { get; } =
        p.Real("frames.timeout", "Seconds for which a transform on /tf holds.", Interval.Positive, readOnly: true);

    public bool UsesStamps { get; } = p.Flag("inputs.use_stamps", "Age a message by its stamp, not by its arrival.");

    public double OdometryTimeout { get; } = p.Real("odometry.timeout", "Seconds without a state before a stop.", Interval.Positive);

    public TwistFrame TwistFrame { get; } = p.Choice<TwistFrame>("odometry.twist_frame", "The axes of the odometry's twist.");

    public HazardRule HazardRule { get; } = new(
        p.HazardThreshold, p.Flag("hazards.unknown_is_hazard", "Unknown cells, and the ground off the map, are hazards.", readOnly: true));

    public double MapTimeout { get; } = p.Real("hazards.timeout", "Seconds without a map before a stop; 0 is never.", new(0));

    public double AdaptationTimeout { get; } =
        p.Real("adaptation.timeout", "Seconds without adaptation before a warning; 0 is never.", new(0));
}
