using Sets.Ros.Dds;
using Sets.Ros.Nav2Msgs;

namespace Sets.Ros.Tests;

public sealed class UnservedClientsTests
{
    private static readonly Vendor Cyclone = new(1, 16);

    private readonly LogLines _log = new();
    private readonly UnservedClients _clients;

    public UnservedClientsTests()
    {
        _clients = new UnservedClients(_log.Logger);
        _clients.Serve("/a", FollowPath.Type.SendGoal);
    }

    [Fact]
    public void A_Fast_DDS_client_is_named_once_with_the_remedy_and_is_remembered_when_it_has_left()
    {
        _clients.Serve("/b", FollowPath.Type.GetResult);
        _clients.Meet(1, "rq/aRequest", Vendor.FastDds, "");
        _clients.Meet(2, "rq/bRequest", Vendor.FastDds, "");
        _clients.Forget(1);
        _clients.Forget(2);

        Assert.Equal(_clients.Problem, Assert.Single(_log.Lines));
        Assert.All(["/a", "Fast DDS", "rmw_cyclonedds_cpp", "transport:=rcl"], word => Assert.Contains(word, _clients.Problem));
    }

    [Fact]
    public void A_client_that_came_before_its_service_is_noticed()
    {
        _clients.Meet(1, "rq/bRequest", Vendor.Connext, "");
        Assert.Null(_clients.Problem);
        _clients.Serve("/b", FollowPath.Type.GetResult);
        Assert.Contains("Connext", _clients.Problem);
    }

    [Fact]
    public void Topics_and_clients_that_can_be_answered_are_no_problem()
    {
        _clients.Meet(1, "rt/a", Vendor.FastDds, "");
        _clients.Meet(2, "rq/aRequest", Cyclone, $"clientid=1;typehash={FollowPath.Type.SendGoal.Request.Hash};");
        _clients.Meet(3, "rq/aRequest", Vendor.FastDds, "clientid=2;");
        Assert.Null(_clients.Problem);
        Assert.Empty(_log.Lines);
    }

    [Fact]
    public void A_client_with_the_layout_of_another_distribution_is_told_apart_by_its_hash()
    {
        string other = Distribution.Reaches(Distribution.Current, "lyrical") ? "jazzy" : "lyrical";
        _clients.Meet(1, "rq/aRequest", Cyclone, $"clientid=1;typehash={FollowPath.Type.SendGoal.Request.HashIn(other)};");
        Assert.Contains($"ROS_DISTRO={other}", _clients.Problem);
    }
}
