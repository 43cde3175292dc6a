using Sets.Ros;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>The loop with its search on another thread, as on a robot. The test moves the clock: 2000 s plans, every 1000 s.</summary>
public sealed class WatchdogTests : IDisposable
{
    private readonly Cart _cart = new(new LoopSettings(Period: 1000, LeadTime: 200, Latency: 100, WatchPeriod: 100));
    private readonly List<Cycle> _cycles = [];
    private Timeline _followed = Timeline.Empty;
    private readonly ManualResetEventSlim _released = new(true);
    private readonly PlanningLoop _loop;
    private RosTime _now = RosTime.FromSeconds(1000);
    private double _wall = double.MaxValue, _trackingError;
    private bool _isBlind;
    private Exception? _observerFault;

    public WatchdogTests()
    {
        _loop = new PlanningLoop(_cart, Observe, Take, realTime: true);
        Run(500);
        Assert.Equal((LoopMode.Planning, 1), (Last.Mode, Last.Plans));
    }

    private Cycle Last => _cycles[^1];

    [Fact]
    public void Each_plan_starts_on_the_last_without_a_jump_though_the_robot_is_a_little_off_it()
    {
        _trackingError = 0.5;
        Run(3000);
        Trajectory[] plans = [.. _cycles.Select(cycle => cycle.Trajectory).OfType<Trajectory>()];
        Assert.Equal((4, 0), (Last.Plans, Last.MissedDeadlines));
        Assert.All(plans.Zip(plans.Skip(1)), pair => Assert.Equal(pair.First.StateAt(pair.Second.Start), pair.Second.State(0).ToArray()));
    }

    [Fact]
    public void A_robot_that_strays_gets_an_early_plan_from_where_it_is()
    {
        Trajectory first = _followed.Latest!;
        _trackingError = 30;
        Run(300);
        Assert.Equal(2, Last.Plans);
        Assert.Equal(first.StateAt(_followed.Latest!.Start)[0] + 30, _followed.Latest.State(0)[0], 1e-6);
    }

    [Theory]
    [InlineData("the search missed its deadline")]
    [InlineData("the search failed: on purpose")]
    [InlineData("no safe plan")]
    public void After_a_bad_search_the_rest_of_the_last_plan_is_used_and_then_the_stop(string reason)
    {
        Trajectory good = _followed.Latest!;
        bool hangs = reason.Contains("deadline");
        _cart.Sabotage = hangs ? Hang : reason == "no safe plan" ? () => double.NaN
            : () => throw new InvalidOperationException("on purpose");
        (hangs ? _released.Reset : (Action)_released.Set)();
        Run(800);
        Assert.Equal(LoopMode.Reusing, Last.Mode);
        Assert.Contains(reason, Last.Reason);
        Assert.Equal(good.StateAt(good.End), _followed.Latest!.StateAt(good.End));

        Run(1500);
        Assert.Equal((LoopMode.Stopped, 1, hangs), (Last.Mode, Last.Plans, Last.MissedDeadlines > 0));
        Assert.Equal(0, _followed.At(_now)!.StateAt(_now)[1], 1e-9);
        Assert.All(_cycles, cycle => Assert.True(cycle.Trajectory?.States.All(double.IsFinite) ?? true));

        _cart.Sabotage = () => 1;
        _released.Set();
        Run(600);
        Assert.Equal(LoopMode.Planning, Last.Mode);
    }

    [Fact]
    public void A_new_hazard_is_acted_on_within_one_beat_even_while_the_search_hangs()
    {
        _cart.Sabotage = Hang;
        _released.Reset();
        Run(600);
        _wall = _followed.Latest!.StateAt(_now + 600)[0];
        Run(100);
        Assert.True(Last is { Trajectory: not null, IsSafe: true });
        Assert.All(Last.Trajectory.States.Chunk(2), state => Assert.True(state[0] < _wall));
    }

    [Fact]
    public void A_hazard_that_is_too_near_brings_the_stop_all_the_same_and_the_status_says_so()
    {
        _wall = _followed.Latest!.StateAt(_now + 250)[0];
        Run(100);
        Assert.True(Last is { Mode: LoopMode.Stopped, IsSafe: false, Trajectory.PlannedSteps: 0 });
        Assert.Contains("even the stop", Last.Reason);
    }

    [Fact]
    public void A_fault_in_a_robots_own_mapping_is_reported_and_outlived()
    {
        _observerFault = new InvalidOperationException("on purpose");
        Run(100);
        Assert.True(Last is { Mode: LoopMode.Stopped, Reason: "internal error: on purpose" });
        Assert.Equal(0, _followed.Latest!.PlannedSteps);
        _observerFault = null;
        Run(600);
        Assert.Equal(LoopMode.Planning, Last.Mode);
    }

    [Fact]
    public void With_a_stale_state_the_stop_is_still_checked_against_new_hazards()
    {
        _isBlind = true;
        Run(100);
        Assert.True(Last is { Mode: LoopMode.Stopped, IsSafe: true, World: null });
        _wall = 0;
        Run(100);
        Assert.Contains("even the stop", Last.Reason);
    }

    public void Dispose()
    {
        _released.Set();
        Wait.Until(() => !_loop.IsSearching);
        _loop.Dispose();
        _released.Dispose();
    }

    private double Hang()
    {
        _released.Wait();
        return 1;
    }

    private Cart.World Observe(RosTime now, Faults faults)
    {
        if (faults.IsBlind = _isBlind)
        {
            faults.Stop("stale");
        }

        double[] state = _observerFault is null ? _followed.At(now)?.StateAt(now) ?? [0, 0] : throw _observerFault;
        return new Cart.World(now, [state[0] + _trackingError, state[1]], _wall);
    }

    private void Take(Cycle cycle)
    {
        _cycles.Add(cycle);
        if (cycle.Trajectory is { } trajectory)
        {
            _followed = _followed.With(trajectory);
        }
    }

    private void Run(double seconds)
    {
        for (RosTime end = _now + seconds; _now < end; _now += 100)
        {
            Wait.Until(() => !_loop.IsSearching || !_released.IsSet);
            _loop.Tick(_now);
        }
    }
}
