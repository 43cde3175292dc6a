namespace Sets.Onboard;

/// <summary>The loop's rules. Times are seconds.</summary>
/// <param name="Period">From one search to the next.</param>
/// <param name="LeadTime">From the start of a search to its deadline, when the plan is published.</param>
/// <param name="Latency">From publishing a plan to its first step.</param>
/// <param name="WatchPeriod">The longest between two checks of the inputs and of the plan under way.</param>
/// <param name="AcceptsPartialPlans">Whether a plan that ends safely before its horizon may be published.</param>
internal sealed record LoopSettings(double Period, double LeadTime, double Latency, double WatchPeriod, bool AcceptsPartialPlans = false)
{
    /// <summary>The share of the lead time that a search may use. The rest is for checking its plan, and for the scheduler.</summary>
    public const double SearchShare = 0.75;

    /// <summary>The lead time of a node's first search, at the most.</summary>
    private const double OpeningLead = 0.15;

    /// <summary>The rules for a node's first searches, so that a robot with a long lead time has a plan soon after a restart.</summary>
    public LoopSettings Opening => LeadTime <= OpeningLead ? this
        : this with { Period = OpeningLead, LeadTime = OpeningLead, WatchPeriod = Math.Min(WatchPeriod, OpeningLead / 3) };

    /// <summary>The loop's beat: the watch period, shortened to divide the period.</summary>
    public double Beat => Period / Math.Ceiling((Period / WatchPeriod) - 1e-9);

    /// <summary>
    /// The last beat at or before a time. Beats are multiples, so a replay meets the instants of the run that it came from.
    /// </summary>
    public RosTime BeatBefore(RosTime time) => new(time.Nanoseconds - (time.Nanoseconds % RosTime.FromSeconds(Beat).Nanoseconds));

    /// <summary>When, within a beat, deadlines fall: after its start, and no later than its end.</summary>
    public RosTime SpeechAfter(RosTime beat) =>
        new(beat.Nanoseconds + ((RosTime.FromSeconds(LeadTime).Nanoseconds - 1) % RosTime.FromSeconds(Beat).Nanoseconds) + 1);
}
