using Sets.Ros.LifecycleMsgs;
using static Sets.Ros.LifecycleMsgs.State;
using static Sets.Ros.LifecycleMsgs.Transition;

namespace Sets.Ros;

/// <summary>
/// The state machine and services of a managed node, for <c>ros2 lifecycle</c>. A node has all that it needs from its start, so no
/// transition fails, and the state decides only whether the node may command its robot.
/// </summary>
internal sealed class Lifecycle
{
    private static readonly State Unconfigured = new(PRIMARY_STATE_UNCONFIGURED, "unconfigured");
    private static readonly State Inactive = new(PRIMARY_STATE_INACTIVE, "inactive");
    private static readonly State Active = new(PRIMARY_STATE_ACTIVE, "active");
    private static readonly State Finalized = new(PRIMARY_STATE_FINALIZED, "finalized");
    private static readonly State ShuttingDown = new(TRANSITION_STATE_SHUTTINGDOWN, "shuttingdown");

    /// <summary>
    /// Each transition that can be asked for leads to a passing state, and that state's success leads on to a lasting one.
    /// </summary>
    private static readonly TransitionDescription[][] Routes =
    [
        Route(Unconfigured, new(TRANSITION_CONFIGURE, "configure"), new(TRANSITION_STATE_CONFIGURING, "configuring"), 10, Inactive),
        Route(Inactive, new(TRANSITION_CLEANUP, "cleanup"), new(TRANSITION_STATE_CLEANINGUP, "cleaningup"), 20, Unconfigured),
        Route(Inactive, new(TRANSITION_ACTIVATE, "activate"), new(TRANSITION_STATE_ACTIVATING, "activating"), 30, Active),
        Route(Active, new(TRANSITION_DEACTIVATE, "deactivate"), new(TRANSITION_STATE_DEACTIVATING, "deactivating"), 40, Inactive),
        Route(Unconfigured, new(TRANSITION_UNCONFIGURED_SHUTDOWN, "shutdown"), ShuttingDown, 50, Finalized),
        Route(Inactive, new(TRANSITION_INACTIVE_SHUTDOWN, "shutdown"), ShuttingDown, 50, Finalized),
        Route(Active, new(TRANSITION_ACTIVE_SHUTDOWN, "shutdown"), ShuttingDown, 50, Finalized),
    ];

    private readonly RosNode _node;
    private readonly Publisher<TransitionEvent> _events;
    private volatile State _state;

    /// <param name="active">Start active. Otherwise the node starts unconfigured, as a lifecycle manager expects.</param>
    public Lifecycle(RosNode node, bool active)
    {
        _node = node;
        _state = active ? Active : Unconfigured;
        _events = node.Advertise<TransitionEvent>("~/transition_event", Qos.Default, isQosFixed: true);
        TransitionDescription[] graph = [.. Routes.SelectMany(route => route).Distinct()];
        node.Serve<ChangeStateRequest, ChangeStateResponse>("~/change_state", request => new(TryChange(request.Transition)));
        node.Serve<GetStateRequest, GetStateResponse>("~/get_state", _ => new(_state));
        node.Serve<GetAvailableStatesRequest, GetAvailableStatesResponse>(
            "~/get_available_states", _ => new([.. graph.Select(step => step.GoalState).Distinct().OrderBy(goal => goal.Id)]));
        node.Serve<GetAvailableTransitionsRequest, GetAvailableTransitionsResponse>(
            "~/get_available_transitions", _ => new([.. graph.Where(step => step.StartState == _state)]));
        node.Serve<GetAvailableTransitionsRequest, GetAvailableTransitionsResponse>("~/get_transition_graph", _ => new(graph));
    }

    /// <summary>
    /// Raised on the transport's thread when the node has left the active state, before the caller hears so: time to send a stop.
    /// </summary>
    public event Action? Deactivating;

    public bool IsActive => _state == Active;

    /// <param name="successId">The id of <c>TRANSITION_ON_…_SUCCESS</c>.</param>
    private static TransitionDescription[] Route(State from, Transition request, State passing, byte successId, State to) =>
        [new(request, from, passing), new(new Transition(successId, "transition_success"), passing, to)];

    /// <summary>As in rclcpp, a label decides where one is given, and otherwise the id.</summary>
    private bool TryChange(Transition asked)
    {
        TransitionDescription[]? route = Array.Find(Routes, route => route[0].StartState == _state
            && (asked.Label.Length > 0 ? route[0].Transition.Label == asked.Label : route[0].Transition.Id == asked.Id));
        if (route is null)
        {
            _node.Log.Warning("No transition {Id} '{Label:l}' leads from the state {State:l}", asked.Id, asked.Label, _state.Label);
            return false;
        }

        foreach (TransitionDescription step in route)
        {
            _state = step.GoalState;
            if (step.StartState == Active)
            {
                Deactivating?.Invoke();
            }

            _events.Publish(new TransitionEvent((ulong)_node.Clock.Now.Nanoseconds, step.Transition, step.StartState, step.GoalState));
        }

        _node.Log.Information("The node is {State:l}", _state.Label);
        return true;
    }
}
