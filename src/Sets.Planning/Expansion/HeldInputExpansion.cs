namespace Sets.Planning.Expansion;

/// <summary>The baselines' branches: one input, held for the whole branch, from a grid, from a random draw or from MPPI's sample.</summary>
internal sealed class HeldInputExpansion<T>(Workspace<T> workspace, LaneModel<T> model, PlannerOptions options) : IExpansion<T>
    where T : unmanaged, ILane<T>
{
    private readonly Matrix<T> _held = workspace.Vector(model.InputCount);
    private readonly bool _isGrid = options.Method is PlannerMethod.UdMcts or PlannerMethod.UdPs;

    public uint Prepare(ReadOnlySpan<Simulation> simulations)
    {
        for (int lane = 0; lane < simulations.Length; lane++)
        {
            Simulation simulation = simulations[lane];
            int digits = simulation.Choice, levels = options.GridLevels;
            var random = new SplitMix(simulation.Choice);
            for (int j = 0; j < model.InputCount; j++, digits /= levels)
            {
                double share = _isGrid ? digits % levels / (levels - 1.0) : random.NextDouble();
                double input = options.Method == PlannerMethod.Mppi
                    ? simulation.Sample[(simulation.Depth * model.InputCount) + j]
                    : model.InputMin[j] + (2 * share * model.HalfRange[j]);
                Lane.Set(ref _held[j], lane, input);
            }
        }

        return 0;
    }

    public void Input(int part, int k, LaneState<T> lanes, Span<T> input)
    {
        for (int j = 0; j < input.Length; j++)
        {
            input[j] = T.Select(lanes.FollowsGuess, lanes.GuessInput[j], _held[j]);
        }
    }
}
