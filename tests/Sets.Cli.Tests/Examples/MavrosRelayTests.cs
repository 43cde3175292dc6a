namespace Sets.Cli.Tests.Examples;

public class MavrosRelayTests
{
    [Theory]
    [InlineData("-", "map", "odom")]
    [InlineData("odom", "odom", "map")]
    public void A_trajectory_in_another_frame_is_refused_and_the_one_that_it_replaces_is_not_flown_on(
        string heard, string own, string other)
    {
        string script = Checkout.File("tests/Sets.Cli.Tests/Examples/run_relay.py"), relay = Checkout.File("examples/mavros_relay.py");
        Assert.Collection(
            Command.Run("/usr/bin/python3", script, relay, heard, own, other, $"/{own}").Succeeded().TrimEnd().Split('\n'),
            line => Assert.Equal($"x=0 in {own}", line),
            line => Assert.Matches($"refused .* '{other}'.* '{own}'.*frames.plan", line),
            line => Assert.Equal($"x=2 in {own}", line));
    }
}
