using Sets.Ros.Dds;

namespace Sets.Ros.Tests;

/// <summary>These only read the configuration. No domain is opened with it, since some of them would leave this machine.</summary>
public sealed class DomainConfigTests
{
    private const string Loopback = """<NetworkInterface address="127.0.0.1"/></Interfaces><AllowMulticast>false""";

    [Fact]
    public void Loopback_only_takes_nothing_but_the_domain_from_the_environment()
    {
        string xml = From("ROS_DOMAIN_ID=7 CYCLONEDDS_URI=site.xml ROS_STATIC_PEERS=rover", loopbackOnly: true).Xml;
        Assert.Contains(Loopback, xml);
        Assert.Contains("<ExternalDomainId>7<", xml);
        Assert.DoesNotMatch("site.xml|rover", xml);
    }

    [Theory]
    [InlineData("ROS_LOCALHOST_ONLY=1 ROS_AUTOMATIC_DISCOVERY_RANGE=SUBNET ROS_STATIC_PEERS=rover", Loopback, "rover")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST", Loopback, "<Tag>")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST ROS_STATIC_PEERS=a;b", """<Peer address="a"/><Peer address="b"/>""", "Interface")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=OFF ROS_STATIC_PEERS=rover", "<Tag>ros_discovery_off_", "rover")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=SYSTEM_DEFAULT CYCLONEDDS_URI=site.xml", "</CycloneDDS>,site.xml", "ParticipantIndex")]
    [InlineData("ROS_LOCALHOST_ONLY=1 ROS_DISTRO=jazzy", "<AllowMulticast>false", "Interface")]
    [InlineData("ROS_LOCALHOST_ONLY=1 ROS_DISTRO=humble CYCLONEDDS_URI=buffers.xml", Loopback, "<Tag>")]
    [InlineData("ROS_LOCALHOST_ONLY=1 CYCLONEDDS_URI=site.xml", "<AllowMulticast>false", "Interface")]
    [InlineData("ROS_LOCALHOST_ONLY=0", "ParticipantIndex", "AllowMulticast")]
    public void The_environment_decides_how_far_discovery_goes(string environment, string present, string absent)
    {
        DomainConfig config = From("ROS_DOMAIN_ID=42 " + environment);
        Assert.Equal(42u, config.LocalId);
        Assert.Contains(present, config.Xml);
        Assert.DoesNotContain(absent, config.Xml);
    }

    [Theory]
    [InlineData("ROS_DOMAIN_ID=233")]
    [InlineData("ROS_DOMAIN_ID=010")]
    [InlineData("ROS_DOMAIN_ID=one")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE=local")]
    [InlineData("ROS_SECURITY_STRATEGY=Enforce ROS_SECURITY_ENABLE=true")]
    public void A_setting_that_cannot_be_honoured_is_named(string environment) =>
        Refusal.Says(() => From(environment), environment.Split('=')[0]);

    private static DomainConfig From(string environment, bool loopbackOnly = false) => DomainConfig.From(
        environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault,
        loopbackOnly, null);
}
