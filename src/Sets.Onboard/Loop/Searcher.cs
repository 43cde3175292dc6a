using System.Diagnostics;

namespace Sets.Onboard;

/// <summary>
/// Runs one search at a time, on a model of its own. Whatever a search does, the caller gets an outcome or is left waiting.
/// </summary>
internal sealed class Searcher : IDisposable
{
    private readonly Robot _robot;
    private readonly TaskScheduler? _beside;
    private readonly Planner _planner;
    private readonly Plan _plan, _guess;
    private CancellationTokenSource _cancel = new();
    private Task<SearchOutcome>? _search;
    private Task _running = Task.CompletedTask, _warmUp = Task.CompletedTask;

    /// <param name="robot">Its settings.</param>
    /// <param name="realTime">Whether searches race a deadline.</param>
    /// <param name="scheduler">Runs them. By default that is a thread each in real time, and otherwise the caller.</param>
    public Searcher(Robot robot, bool realTime, TaskScheduler? scheduler)
    {
        // In lock step a simulation budget stands alone, so that a run repeats exactly. Everywhere else the deadline bounds the search.
        PlannerOptions options = robot.Planner;
        double available = LoopSettings.SearchShare * robot.Loop.LeadTime;
        double budget = options.TimeBudget > 0 ? Math.Min(options.TimeBudget, available)
            : realTime || options.MaxSimulations == 0 ? available
            : 0;
        _beside = scheduler ?? (realTime ? TaskScheduler.Default : null);
        _robot = robot;
        _planner = new Planner(robot.NewModel(), options with { TimeBudget = budget });
        _plan = new Plan(_planner.Model, options.Horizon);
        _guess = new Plan(_planner.Model, options.Horizon);
    }

    public bool IsBusy => !_running.IsCompleted;

    public bool IsWarmingUp => !_warmUp.IsCompleted;

    /// <summary>Of the search that was last asked for. Null until it ends, and for good if an earlier one still held the planner.</summary>
    public SearchOutcome? Outcome => _search is { IsCompletedSuccessfully: true } ? _search.Result : null;

    /// <summary>Has the JIT compile the search, so that the first one with a deadline does not pay for it.</summary>
    public Searcher WarmedUp()
    {
        _running = _warmUp = Run(() =>
        {
            _planner.WarmUp([.. _planner.Model.States.Select(state => Math.Clamp(0, state.Min, state.Max))]);
            return true;
        });
        return this;
    }

    /// <summary>The same again in the first world, which brings in the parts of a model that an empty one leaves out.</summary>
    public void WarmUpIn(Snapshot world)
    {
        Task before = _running;
        _running = _warmUp = Run(() =>
        {
            before.Wait();
            _robot.Prepare(_planner.Model, world, world.Stamp, world.State);
            _planner.WarmUp(world.State);
            return true;
        });
    }

    /// <param name="start">Where the plan starts.</param>
    /// <param name="world">What it is planned in.</param>
    /// <param name="last">The trajectory under way, whose rest becomes a branch.</param>
    /// <param name="keepsTree">Whether to copy the tree out.</param>
    /// <param name="began">The stopwatch's time when this cycle began. What has gone of it comes out of the search's.</param>
    /// <param name="leadTime">From then to its deadline.</param>
    public void Begin(Forecast start, Snapshot world, Trajectory? last, bool keepsTree, long began, double leadTime)
    {
        double budget = Math.Min(_planner.Options.TimeBudget, LoopSettings.SearchShare * leadTime);
        _search = null;
        if (!IsBusy)
        {
            _cancel.Dispose();
            _cancel = new CancellationTokenSource();
            CancellationToken cancellation = _cancel.Token;
            _running = _search = Run(() => Search(start, world, last, keepsTree, SecondsLeft, cancellation));
        }

        double SecondsLeft() => Math.Max(budget - Stopwatch.GetElapsedTime(began).TotalSeconds, budget / 2);
    }

    public void Cancel() => _cancel.Cancel();

    /// <summary>Does not wait: a search that hangs must not hold up a shutdown.</summary>
    public void Dispose()
    {
        _cancel.Cancel();
        _running.ContinueWith(
            _ => _planner.Dispose(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
    }

    private Task<T> Run<T>(Func<T> work)
    {
        var task = new Task<T>(work, TaskCreationOptions.LongRunning);
        if (_beside is not null)
        {
            task.Start(_beside);
        }
        else
        {
            task.RunSynchronously(TaskScheduler.Default);
        }

        return task;
    }

    private SearchOutcome Search(
        Forecast start, Snapshot world, Trajectory? last, bool keepsTree, Func<double> seconds, CancellationToken cancellation)
    {
        try
        {
            _robot.Prepare(_planner.Model, world, start.Time, start.State);
            SearchStatistics statistics =
                _planner.Search(start.State, _plan, start.LastInput, Guess(start, last), _planner.Model.Goals, seconds(), cancellation);
            bool isUsable = _plan.Steps > 0 && (_plan.IsComplete || _robot.Loop.AcceptsPartialPlans);
            Trajectory? found = isUsable ? Trajectory.From(_plan, start.Time, _planner.Model.TimeStep) : null;
            string? failure = found is null ? "no safe plan was found"
                : double.IsFinite(found.Value) && Gate.IsFinite(found.States) && Gate.IsFinite(found.Inputs) ? null
                : "the search gave NaN";
            var outcome = new SearchOutcome(failure is null ? found : null, failure)
            {
                Statistics = statistics,
                TreeNodes = _planner.TreeSize,
            };
            return keepsTree ? outcome.WithInsideOf(_planner) : outcome;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return new SearchOutcome(null, $"the search failed: {error.GetBaseException().Message}");
        }
    }

    private Plan? Guess(Forecast start, Trajectory? last)
    {
        if (last is null || last.TimeStep != _planner.Model.TimeStep)
        {
            return null;
        }

        int skip = last.NearestStep(start.Time);
        _guess.Steps = Math.Clamp(last.PlannedSteps - skip, 0, _guess.Horizon);
        last.State(skip).CopyTo(_guess.State(0));
        for (int step = 0; step < _guess.Steps; step++)
        {
            last.Input(skip + step).CopyTo(_guess.Input(step));
            last.State(skip + step + 1).CopyTo(_guess.State(step + 1));
        }

        return _guess;
    }
}
