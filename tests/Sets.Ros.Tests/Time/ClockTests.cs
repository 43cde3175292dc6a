using Sets.Ros.BuiltinInterfaces;

namespace Sets.Ros.Tests;

public sealed class ClockTests
{
    [Fact]
    public void Stamps_keep_every_nanosecond_on_both_sides_of_zero()
    {
        RosTime stamp = new Time(1_800_000_000, 999_999_999);
        Assert.Equal(new Time(1_800_000_001, 0), (Time)(stamp + 1e-9));
        Assert.Equal(1e-9, stamp + 1e-9 - stamp);
        Assert.Equal(new Duration(-1, 750_000_000), RosTime.ToDuration(-0.25));
    }

    [Theory]
    [InlineData(50)]
    [InlineData(100_000)]
    public void A_wait_on_the_wall_clock_ends_when_the_date_is_set(int date)
    {
        var clock = new WallClock(new Readings(100, 100, date));
        Assert.False(clock.WaitUntil(RosTime.FromSeconds(100.001), CancellationToken.None));
        Assert.Equal((date, 1), (clock.Now.Seconds, clock.Epoch));
        Assert.True(new WallClock(new Readings(100, 100, 100.05)).WaitUntil(RosTime.FromSeconds(100.001), CancellationToken.None));
    }

    [Fact]
    public async Task A_wait_on_a_paused_clock_can_be_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        Task<bool> wait = Task.Run(() => new SteppedClock().WaitUntil(RosTime.FromSeconds(1), cancel.Token));
        cancel.CancelAfter(20);
        Assert.False(await wait);
    }

    /// <summary>Gives each date in turn, and then the last for ever.</summary>
    private sealed class Readings(params double[] seconds) : TimeProvider
    {
        private int _count;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddSeconds(seconds[Math.Min(_count++, seconds.Length - 1)]);
    }
}
