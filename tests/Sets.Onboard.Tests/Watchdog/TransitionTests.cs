using System.Text.RegularExpressions;
using Sets.Ros;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>The state machine alone, as a function of a state and a beat: no thread, no clock and no search.</summary>
public class TransitionTests
{
    private static readonly RosTime Start = RosTime.FromSeconds(1000);

    private readonly Transitions _rules = new(new Cart(new LoopSettings(Period: 1000, LeadTime: 100, Latency: 100, WatchPeriod: 100)));

    /// <summary>2000 s at 0.5 m/s, from when the first search's plan starts.</summary>
    private static SearchOutcome Cruise => new(
        new Trajectory(
            Start + 200, 100, 20, [.. Enumerable.Range(0, 21).SelectMany(step => new[] { 50.0 * step, 0.5 })], new double[20]), null);

    private LoopState Searching => _rules.Begin(new LoopState(), At(0)).State;

    private LoopState Following => _rules.Speak(Searching, At(100) with { Outcome = Cruise }).State;

    [Fact]
    public void Before_any_plan_it_waits() => Expect(new LoopState(), At(0), Situation.NoPlanYet, LoopMode.Waiting, "first plan");

    [Fact]
    public void A_plan_that_is_due_and_safe_is_published()
    {
        Cycle cycle = Expect(Searching, At(100) with { Outcome = Cruise }, Situation.PlanDue, LoopMode.Planning, "");
        Assert.Equal((1, 0), (cycle.Plans, cycle.MissedDeadlines));
        Assert.Equal([1000, 0.5], cycle.Trajectory!.StateAt(cycle.Trajectory.End));
    }

    [Fact]
    public void A_plan_that_a_hazard_has_overtaken_is_not() =>
        Assert.Equal(
            0, Expect(Searching, At(100, wall: 500) with { Outcome = Cruise }, Situation.PlanDue, LoopMode.Stopped, "new hazard").Plans);

    [Fact]
    public void A_late_search_is_counted_and_the_last_plan_goes_on()
    {
        LoopState searching = _rules.Begin(Following, At(1000)).State;
        Assert.Equal(1, Expect(searching, At(1100), Situation.SearchFailed, LoopMode.Reusing, "missed its deadline").MissedDeadlines);
    }

    [Fact]
    public void On_course_nothing_new_is_published() =>
        Assert.Null(Expect(Following, At(300), Situation.OnCourse, LoopMode.Planning, "").Trajectory);

    [Fact]
    public void A_new_hazard_cuts_the_plan_short_of_it()
    {
        Trajectory rest = Expect(Following, At(300, wall: 700), Situation.NewHazard, LoopMode.Reusing, "new hazard").Trajectory!;
        Assert.InRange(rest.StateAt(rest.End)[0], 300, 700);
    }

    [Fact]
    public void A_plan_that_runs_out_is_followed_by_the_stop() =>
        Assert.Equal(0, Expect(Following, At(2100), Situation.RunsOut, LoopMode.Stopped, "next plan").Trajectory!.PlannedSteps);

    [Fact]
    public void A_fault_stops_the_robot_and_drops_the_search()
    {
        Beat beat = At(1100);
        beat.Faults.Stop("stale");
        LoopState searching = _rules.Begin(Following, At(1000)).State;
        Expect(searching, beat, Situation.InputFault, LoopMode.Stopped, "stale");
        Assert.Null(_rules.Speak(searching, beat).State.Search);
        Assert.NotNull(searching.Search);
    }

    [Fact]
    public void The_manual_has_a_row_for_each_situation_in_its_order()
    {
        string table = File.ReadAllText(Checkout.File("docs/safety.md")).Split("## The loop")[1].Split("\n## ")[0];
        Assert.Equal(
            Enum.GetNames<Situation>(), Regex.Matches(table, @"^\| `(\w+)`", RegexOptions.Multiline).Select(row => row.Groups[1].Value));
    }

    /// <summary>With the cart on its cruise.</summary>
    private static Beat At(double seconds, double wall = double.MaxValue) =>
        new(Start + seconds, new Cart.World(Start + seconds, [(seconds - 200) / 2, 0.5], wall), new Faults());

    private Cycle Expect(LoopState state, Beat beat, Situation situation, LoopMode mode, string reason)
    {
        Cycle cycle = _rules.Speak(state, beat).Cycle;
        Assert.Equal((situation, mode), (_rules.Classify(state, beat), cycle.Mode));
        Assert.Contains(reason, cycle.Reason);
        return cycle;
    }
}
