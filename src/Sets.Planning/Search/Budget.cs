using System.Diagnostics;

namespace Sets.Planning.Search;

/// <summary>
/// What a search may spend, and has. Work is counted in steps of the dynamics, and never by the clock, so that the parts take the same
/// turns on any machine. A rollout of the paper's tree is one simulation. All else is one for each horizon's worth of work.
/// </summary>
internal sealed class Budget(PlannerOptions options)
{
    private long _startedAt, _rollouts, _looseWork;

    public CancellationToken Cancellation { get; private set; }

    public double Seconds => Stopwatch.GetElapsedTime(_startedAt).TotalSeconds;

    /// <summary>The seconds that it may take; 0 is no limit. Refinement has the last quarter of a time budget.</summary>
    public double Limit { get; private set; }

    /// <summary>The seconds to keep back, for rolling the best plan out again.</summary>
    public double Reserve { get; set; }

    public long Work { get; private set; }

    public long PlannedSteps { get; set; }

    /// <summary>Those that have begun, in the paper's tree.</summary>
    public long Simulations =>
        Math.Min(_rollouts + (_looseWork / options.Horizon), options.MaxSimulations is > 0 and var most ? most : long.MaxValue);

    public bool IsSpent => options.MaxSimulations > 0 && Simulations >= options.MaxSimulations;

    /// <summary>The work that the simulations which are left allow.</summary>
    public double WorkLeft =>
        options.MaxSimulations > 0 ? (double)(options.MaxSimulations - Simulations) * options.Horizon : double.MaxValue;

    public Deadline Deadline => Deadline.Of(Limit, Seconds + Reserve, Cancellation);

    public void Reset(double seconds, CancellationToken cancellation)
    {
        Limit = options.ScpIterations > 0 ? 0.75 * seconds : seconds;
        _startedAt = Stopwatch.GetTimestamp();
        Cancellation = cancellation;
        _rollouts = 0;
        _looseWork = 0;
        Work = 0;
        PlannedSteps = 0;
    }

    public void CountRollouts(int count) => _rollouts += count;

    /// <param name="work">What was done.</param>
    /// <param name="isCounted">Whether it is a rollout that was counted already.</param>
    public void Charge(long work, bool isCounted = false)
    {
        Work += work;
        _looseWork += isCounted ? 0 : work;
    }
}
