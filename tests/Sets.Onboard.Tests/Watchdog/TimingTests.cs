using Serilog;
using Serilog.Core;
using Serilog.Events;
using Sets.Onboard.Tests.Inputs;
using Sets.Ros;
using Sets.Ros.SetsMsgs;

namespace Sets.Onboard.Tests.Watchdog;

/// <summary>Settings and surroundings that could leave the watchdog no moment to act.</summary>
public class TimingTests
{
    [Fact]
    public void A_change_applies_though_the_lead_time_fills_the_period()
    {
        using TrackedNodeRig rig = new TrackedNodeRig("loop.lead_time:=0.1").Drive(TrackedNodeRig.Ground());
        Assert.True(rig.Set("planner.horizon", 8).Successful);
        rig.Run(0.3);
        Assert.Equal(8 * 2, rig.Plans[^1].Inputs.Length);
    }

    [Fact]
    public void A_plan_shorter_than_the_period_is_followed_by_a_stop_before_it_ends()
    {
        using EveryRobotRig rig = new EveryRobotRig(
            "double_integrator", "planner.horizon:=4", "planner.branch_length:=2", "loop.period:=1", "loop.lead_time:=1").Start();
        RosTime end = (RosTime)rig.Plans[^1].Header.Stamp + (4 * rig.Plans[^1].Step);
        rig.RunUntil(() => rig.Plans[^1].Source != Plan.SOURCE_SEARCH);
        Assert.True(rig.Plans[^1].Header.Stamp <= end);
        Assert.Equal(Plan.SOURCE_STOP, rig.Plans[^1].Source);
    }

    [Fact]
    public void A_console_that_blocks_holds_up_neither_the_logger_nor_the_exit()
    {
        var console = new Blocked();
        using (var sink = new ConsoleLog(console))
        using (Logger log = new LoggerConfiguration().WriteTo.Sink(sink).CreateLogger())
        {
            sink.NeverBlock();
            Enumerable.Range(0, 20_000).ToList().ForEach(line => log.Warning("line {Line}", line));
        }

        Assert.Equal(0, console.Written);
        console.Released.SetResult();
        Wait.Until(() => console.Written >= 10_000);
    }

    private sealed class Blocked : ILogEventSink
    {
        public TaskCompletionSource Released { get; } = new();

        public int Written { get; private set; }

        public void Emit(LogEvent logEvent)
        {
            Released.Task.Wait(TimeSpan.FromMinutes(2));
            Written++;
        }
    }
}
