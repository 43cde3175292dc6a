using Serilog.Core;
using Sets.Ros.RclInterfaces;

namespace Sets.Ros.Tests;

public sealed class ParameterServicesTests : IDisposable
{
    private readonly MemoryBus _bus = new();
    private readonly SampleParameters _sample = new(ParameterSource.FromAssignment("map:=/maps/a.yaml"));
    private readonly List<ParameterEvent> _events = [];
    private readonly RosNode _node;

    public ParameterServicesTests()
    {
        _node = new RosNode(_sample.Set, [], _bus.Connect(), Logger.None);
        _sample.Set.Require(() => _sample.Horizon.Value / _sample.Rate.Value > 5 ? "the plan would last over 5 s" : null);
        ParameterServices.Start(_node);
        _node.Subscribe<ParameterEvent>("/parameter_events", Qos.Default, _events.Add);
    }

    [Fact]
    public void A_change_is_reported_at_once_and_comes_into_force_between_searches()
    {
        Assert.True(SetAtomically(("planner.horizon", 20)).Successful);
        Assert.Equal(20, Get("planner.horizon").Single().IntegerValue);
        Assert.Equal(16, _sample.Horizon.Value);
        Assert.True(_sample.Set.ApplyChanges());
        Assert.Equal(20, _sample.Horizon.Value);
        Assert.False(_sample.Set.ApplyChanges());

        _bus.Deliver();
        Assert.Equal(("/planner", "planner.horizon"), (_events.Single().Node, _events.Single().ChangedParameters.Single().Name));
    }

    [Theory]
    [InlineData("planner.rate", -1.0, "planner.rate must be above 0, but is '-1'")]
    [InlineData("planner.rate", true, "must be a number")]
    [InlineData("planner.rate", double.PositiveInfinity, "must be finite")]
    [InlineData("planner.rate", null, "cannot be deleted")]
    [InlineData("planner.rate", 1.0, "the plan would last over 5 s")]
    [InlineData("planner.rat", 1.0, "The nearest is planner.rate")]
    [InlineData("name", "x", "read-only")]
    [InlineData("map", "/maps/b.yaml", "names a file")]
    public void One_bad_value_refuses_a_whole_atomic_change(string name, object? value, string reason)
    {
        SetParametersResult result = SetAtomically(("enabled", true), (name, value));
        Assert.False(result.Successful);
        Assert.Contains(reason, result.Reason);
        Assert.False(_sample.Set.ApplyChanges());
        _bus.Deliver();
        Assert.Empty(_events);
    }

    [Fact]
    public void Rules_see_all_of_an_atomic_change_together() =>
        Assert.True(SetAtomically(("planner.rate", 1.0), ("planner.horizon", 4)).Successful);

    [Fact]
    public void Set_parameters_judges_each_value_alone()
    {
        var results = Call<SetParametersResponse>(
            "set_parameters", new SetParametersRequest(Messages(("planner.horizon", 0), ("enabled", true)))).Results;
        Assert.Equal([false, true], results.Select(result => result.Successful));
    }

    [Fact]
    public void A_dump_can_be_loaded_again_and_changes_nothing()
    {
        string[] names = Call<ListParametersResponse>("list_parameters", new ListParametersRequest()).Result.Names;
        var dump = new SetParametersRequest([.. names.Zip(Get(names), (name, value) => new RclInterfaces.Parameter(name, value))]);
        Assert.All(Call<SetParametersResponse>("set_parameters", dump).Results, result => Assert.True(result.Successful, result.Reason));
        Assert.Contains("map", names);
        Assert.False(_sample.Set.ApplyChanges());
    }

    [Fact]
    public void Parameters_are_listed_typed_and_described()
    {
        ListParametersResult group = Call<ListParametersResponse>("list_parameters", new ListParametersRequest(["planner"], 1)).Result;
        Assert.Equal(["planner.horizon", "planner.method", "planner.rate"], group.Names);
        Assert.Equal(["planner"], group.Prefixes);
        Assert.DoesNotContain(
            Call<ListParametersResponse>("list_parameters", new ListParametersRequest([], 1)).Result.Names, name => name.Contains('.'));
        Assert.Equal([2, 4, 3], Call<GetParameterTypesResponse>("get_parameter_types", new GetParameterTypesRequest(group.Names)).Types);
        Assert.Empty(Get("enabled", "none"));

        var described =
            Call<DescribeParametersResponse>("describe_parameters", new DescribeParametersRequest([.. group.Names, "map"])).Descriptors;
        Assert.Equal(new IntegerRange(1, 100, 1), described[0].IntegerRange.Single());
        Assert.Equal(["", "one of sets, ud_mcts", "above 0", ""], described.Select(descriptor => descriptor.AdditionalConstraints));
        Assert.Equal([false, false, false, true], described.Select(descriptor => descriptor.ReadOnly));
    }

    public void Dispose() => _node.Dispose();

    private static RclInterfaces.Parameter[] Messages(params (string Name, object? Value)[] changes) =>
        [.. changes.Select(change => new RclInterfaces.Parameter(change.Name, ParameterMessages.ToMessage(change.Value)))];

    private T Call<T>(string service, IMessage request) => (T)_bus.Call($"/planner/{service}", request);

    private ParameterValue[] Get(params string[] names) =>
        Call<GetParametersResponse>("get_parameters", new GetParametersRequest(names)).Values;

    private SetParametersResult SetAtomically(params (string, object?)[] changes) =>
        Call<SetParametersAtomicallyResponse>("set_parameters_atomically", new SetParametersAtomicallyRequest(Messages(changes))).Result;
}
