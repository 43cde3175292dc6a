using System.Buffers.Binary;
using System.IO.Compression;

namespace Sets.Onboard.Tests;

/// <summary>Past a limit, the refusal comes before the memory is taken.</summary>
public class LimitTests
{
    [Theory]
    [InlineData("glider", "planner.horizon must be from 1 to 1000000", "planner.horizon:=1000001")]
    [InlineData("spacecraft", "planner.horizon must be at most", "planner.horizon:=1000000")]
    [InlineData("spacecraft", "planner.threads", "planner.horizon:=100000", "planner.branch_length:=1", "planner.threads:=64")]
    [InlineData("glider", "planner.mppi_samples", "planner.branch_length:=1", "planner.horizon:=99999", "planner.method:=mppi",
        "planner.mppi_samples:=9999")]
    [InlineData("spacecraft", "planner.scp_iterations must be 0", "planner.horizon:=50000", "planner.scp_iterations:=1")]
    [InlineData("glider", "planner.max_nodes", "planner.max_nodes:=2e9")]
    public void A_search_that_would_not_fit_is_refused_at_the_start_and_over_the_network(string robot, string cause, params string[] values)
    {
        Assert.Contains(cause, RefusedCheaply<BadInputException>(() => NodeRig.SetUp(robot, values)).Message);
        using var rig = new NodeRig(robot);
        string? refusal = rig.Node.Node.Parameters.TrySet(
            values.Select(value => value.Split(":=")).Select(pair => (pair[0], (YamlNode)new YamlScalar(default, pair[1]))));
        Assert.Contains(cause, refusal);
    }

    [Fact]
    public void A_route_times_its_laps_is_limited() => Assert.Contains("sim.laps", RefusedCheaply<BadInputException>(
        () => NodeRig.SetUp("tracked_vehicle", $"sim.route:=[{string.Join(',', Enumerable.Range(0, 10_000))}]", "sim.laps:=1000")).Message);

    [Theory]
    [InlineData(8193, 1, "a map has from 1 to")]
    [InlineData(8192, 1, "too little")]
    [InlineData(10, 50, "too much")]
    public void A_png_cannot_claim_or_hold_more_than_it_should(int side, int megabytes, string cause)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            Enumerable.Repeat(new byte[1 << 20], megabytes).ToList().ForEach(zeros => zlib.Write(zeros));
        }

        byte[] size = BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(side));
        byte[] file = PngFile.Of([.. size, .. size, 8, 0, 0, 0, 0], packed.ToArray());
        Assert.Contains(cause, RefusedCheaply<InvalidDataException>(() => MapImage.Decode(file)).Message);
    }

    [Theory]
    [InlineData("P5 8193 8193 255 ", "a map has from 1 to")]
    [InlineData("P2 8192 8192 255 0 0", "cut short")]
    public void A_pgm_cannot_claim_more_than_it_holds(string text, string cause) => Assert.Contains(
        cause, RefusedCheaply<InvalidDataException>(() => MapImage.Decode(System.Text.Encoding.ASCII.GetBytes(text))).Message);

    private static T RefusedCheaply<T>(Func<object> attempt)
        where T : Exception
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        T refusal = Assert.Throws<T>(attempt);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
        return refusal;
    }
}
