using Sets.Planning;
using Sets.Robots.Hazards;
using Sets.Ros;

namespace Sets.Nodes.Loop;

/// <summary>The world as the node last heard of it. A robot derives from it, to carry its map, command and the rest.</summary>
/// <param name="Stamp">When the state was true.</param>
/// <param name="Frame">The frame of the state, and so of the plan.</param>
/// <param name="State">The measured state, in the model's coordinates.</param>
internal abstract record Snapshot(RosTime Stamp, string Frame, double[] State)
{
    public HazardMap? Hazards { get; init; }

    /// <summary>Further figures for the status, such as a clearance.</summary>
    public virtual IEnumerable<(string Name, double Value)> Figures => [];

    /// <summary>
    /// Makes a model describe this world, for steps from <paramref name="state"/>. The model's time 0 is <paramref name="start"/>.
    /// </summary>
    public abstract void Apply(Model model, RosTime start, ReadOnlySpan<double> state);

    /// <summary>Amends the state that a plan will start from, after it has been predicted: counters, for example.</summary>
    public virtual void Amend(Span<double> start)
    {
    }

    /// <summary>Takes the noise out of a predicted start, given the state that the trajectory under way expects, if any.</summary>
    public virtual void Settle(Span<double> start, double[]? expected)
    {
    }

    /// <summary>Whether the world has changed so much since a plan was made that the next should not wait for its turn.</summary>
    public virtual bool Outdates(Snapshot plannedIn) => false;
}
