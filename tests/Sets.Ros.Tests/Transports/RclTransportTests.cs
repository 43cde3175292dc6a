using System.Runtime.InteropServices;
using Serilog.Core;
using Sets.Ros.Dds;

namespace Sets.Ros.Tests;

/// <summary>The contract on ros2_dotnet. <c>tests/ros2/contract</c> builds these tests with it.</summary>
public sealed class RclTransportTests : TransportContract
{
    private static readonly Lazy<int> DomainId = new(ConfineRclToLoopback);

    [Fact]
    public void A_build_without_ros2_dotnet_says_how_to_get_it()
    {
        Assert.SkipWhen(RclPlugin.IsBuilt, "this build has the rcl transport");
        var error = Assert.Throws<BadInputException>(() => RclPlugin.Connect(new NodeName("node"), Logger.None));
        Assert.Contains("transport:=dds", error.Message);
    }

    private protected override ITransport Connect(NodeName name)
    {
        Assert.SkipUnless(RclPlugin.IsBuilt, "ros2_dotnet is not part of this build: source it and run tests/ros2/run");
        _ = DomainId.Value;
        return RclPlugin.Connect(name, Logger.None);
    }

    private protected override Func<IMessage?> Call(string service, IMessage request, MessageType response) =>
        Client(DomainId.Value).Call(service, request, response);

    /// <summary>rcl is configured by the process's real environment, which .NET's own setter does not reach.</summary>
    private static int ConfineRclToLoopback()
    {
        int domainId = Random.Shared.Next(1, 100);
        (string Name, string Value)[] variables =
        [
            ("RMW_IMPLEMENTATION", "rmw_cyclonedds_cpp"),
            ("ROS_DOMAIN_ID", $"{domainId}"),
            ("ROS_LOCALHOST_ONLY", ""),
            ("ROS_AUTOMATIC_DISCOVERY_RANGE", "SYSTEM_DEFAULT"),
            ("CYCLONEDDS_URI", DomainConfig.From(_ => null, loopbackOnly: true, domainId).Xml),
        ];
        Assert.All(variables, variable => Assert.Equal(0, SetEnvironment(variable.Name, variable.Value, overwrite: 1)));
        return domainId;
    }

    [DllImport("libc", EntryPoint = "setenv", BestFitMapping = false)]
    private static extern int SetEnvironment(
        [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [MarshalAs(UnmanagedType.LPUTF8Str)] string value, int overwrite);
}
