namespace Sets.Onboard;

/// <summary>
/// A person who shares control with the planner. The robot's model keeps within what they ask by <see cref="IGovernor"/>.
/// </summary>
/// <param name="topic">Of their commands, a Twist or a TwistStamped, before remapping.</param>
/// <param name="obeyBranch">The model's own branch that does as they ask. It is tried at every beat with the newest command, and while
/// it is safe it passes, whatever the search is doing.</param>
/// <param name="judge">For a replay's count: whether a command asks for motion, and whether an input, if any, passes it on.</param>
public sealed class Driver(string topic, int obeyBranch, Func<Twist, double[]?, (bool AsksMotion, bool IsObeyed)> judge)
{
    internal string Topic => topic;

    internal int ObeyBranch => obeyBranch;

    internal Func<Twist, double[]?, (bool AsksMotion, bool IsObeyed)> Judge => judge;
}
