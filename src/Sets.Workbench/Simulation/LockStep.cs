namespace Sets.Workbench;

/// <summary>The planner node and a simulated robot on one in-memory bus, with a clock that waits for each search.</summary>
internal sealed class LockStep : IDisposable
{
    /// <summary>The clock's time when a run begins. It is not zero, which in a stamp means none.</summary>
    public static readonly RosTime Origin = RosTime.FromSeconds(1000);

    /// <param name="setup">The robot and its parameters.</param>
    /// <param name="isIdeal">No noise, no latency and no error in the plant.</param>
    /// <param name="plant">The simulated robot's parameters, if they are not the planner's.</param>
    public LockStep(NodeSetup setup, bool isIdeal = false, NodeSetup? plant = null)
    {
        NodeName planner = setup.Parameters.Node;
        Bus.Clock.Set(Origin);
        Planner = new PlannerNode(setup, Bus.Connect, realTime: false);
        var name = new NodeName(planner.Name + "_sim", planner.Namespace);
        Simulator = new Simulator(plant ?? setup, name, planner.FullName, Bus.Connect(), isIdeal);
    }

    public MemoryBus Bus { get; } = new();

    public PlannerNode Planner { get; }

    public Simulator Simulator { get; }

    /// <summary>Ticks a node at each instant that it asks for, before a time. Messages of one instant reach it before its tick.</summary>
    public static void RunUntil(RosTime end, PlannerNode node, MemoryBus bus)
    {
        bus.Deliver();
        do
        {
            node.Tick();
            bus.Deliver();
            bus.Clock.Set(node.NextDue >= end ? end : node.NextDue > bus.Clock.Now ? node.NextDue : bus.Clock.Now);
        }
        while (bus.Clock.Now < end);
    }

    /// <summary>One step of the simulated robot, and whatever the planner does during it.</summary>
    public void Step()
    {
        Simulator.Sense(Bus.Clock.Now);
        Simulator.Act();
        RunUntil(Bus.Clock.Now + Simulator.Robot.Step, Planner, Bus);
    }

    /// <param name="afterStep">For progress.</param>
    /// <param name="stopping">Ends the run early.</param>
    public void Run(Action? afterStep = null, CancellationToken stopping = default)
    {
        while (!Simulator.IsOver && !stopping.IsCancellationRequested)
        {
            Step();
            afterStep?.Invoke();
        }
    }

    public void Dispose()
    {
        Simulator.Dispose();
        Planner.Dispose();
    }
}
