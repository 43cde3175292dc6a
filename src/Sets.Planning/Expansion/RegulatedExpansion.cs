namespace Sets.Planning.Expansion;

/// <summary>
/// The branches that need no linearisation: u = ū + K·(x̄ − x), toward a steady motion or the guess; or with no K, a held input.
/// </summary>
internal sealed unsafe class RegulatedExpansion<T>(Workspace<T> workspace, LaneModel<T> model, Guide guide, int branchLength)
    where T : unmanaged, ILane<T>
{
    private readonly Feedback<T> _feedback = new(workspace, model.DynamicCount, model.InputCount);
    private readonly Matrix<T> _bias = workspace.Vector(model.InputCount);
    private readonly double[] _motion = new double[model.DynamicCount + model.InputCount];
    private readonly double[] _direction = new double[guide.Units.Positions.Length];

    public void BeginSegment(ReadOnlySpan<Simulation> simulations)
    {
        for (int lane = 0; lane < simulations.Length; lane++)
        {
            if (Branch.IsRegulated(simulations[lane].Choice))
            {
                Decode(simulations[lane].Choice, simulations[lane].State, lane);
            }
        }
    }

    /// <summary>Writes the unclipped input, in the lanes of a mask.</summary>
    public void Input(in T mask, LaneState<T> lanes, Span<T> input)
    {
        T* correction = lanes.Track(_feedback, guide.Trim.Held);
        for (int j = 0; j < input.Length; j++)
        {
            input[j] = T.Select(mask, T.Select(lanes.FollowsGuess, lanes.GuessInput[j], _bias[j]) + correction[j], input[j]);
        }
    }

    private void Decode(int choice, ReadOnlySpan<double> state, int lane)
    {
        Trim trim = guide.Trim;
        ReadOnlySpan<int> held = trim.Held;
        Span<double> motion = _motion.AsSpan(0, trim.Size);
        BranchKind kind = Branch.KindOf(choice);
        double size = DrawMotion(choice, state, motion);
        for (int h = 0; h < held.Length; h++)
        {
            int i = held[h];
            double wanted = trim.State[i] + (size * motion[h] * guide.Units.Size[i]);
            wanted = model.Model.IsAngle[i] ? state[i] + Lane.Wrap<Scalar>(wanted - state[i]).Value : wanted;
            Lane.Set(ref _feedback.SetPoint[i], lane, wanted);
        }

        for (int j = 0; j < model.InputCount; j++)
        {
            Lane.Set(ref _bias[j], lane, trim.Input[j] + (size * motion[held.Length + j] * model.HalfRange[j]));
            ReadOnlySpan<double> gain = guide.Regulator.Gain(Branch.LevelOf(choice), j);
            foreach (int i in held)
            {
                Lane.Set(ref _feedback.Gain(j, i), lane, kind == BranchKind.Held ? 0 : gain[i]);
            }
        }
    }

    /// <summary>Writes a departure from the trim, and returns the share of it to take.</summary>
    private double DrawMotion(int choice, ReadOnlySpan<double> state, Span<double> motion)
    {
        var random = new SplitMix(choice);
        double size = Branch.IsGentle(choice) ? random.NextScale(0.03, 0.3) : 0.3 + (0.7 * random.NextDouble());
        motion.Clear();
        switch (Branch.KindOf(choice))
        {
            case BranchKind.Held:
                for (int j = 0, first = guide.Trim.Held.Length; j < model.InputCount; j++)
                {
                    double input = model.InputMin[j] + (2 * model.HalfRange[j] * random.NextDouble());
                    motion[first + j] = model.HalfRange[j] > 0 ? (input - guide.Trim.Input[j]) / model.HalfRange[j] : 0;
                }

                // A bold one may go beyond a limit and be clipped, since the quickest inputs are there.
                return Branch.IsGentle(choice) ? size : 3 * size;
            case BranchKind.Cruise:
                guide.Motions.Draw(ref random, motion);
                break;
            case BranchKind.Approach:
                guide.DrawDirection(state, ref random, _direction);
                guide.Motions.Toward(state, _direction, size, branchLength * random.NextScale(1, 8), motion);
                return 1;
        }

        return size;
    }
}
