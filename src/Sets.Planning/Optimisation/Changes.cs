namespace Sets.Planning.Optimisation;

/// <summary>How a brood of changes departs from a plan.</summary>
internal enum Move
{
    /// <summary>A steady motion is added for a while, and perhaps taken away again for as long.</summary>
    Push,

    /// <summary>The same to the end of the plan, with a new motion every few steps.</summary>
    Shake,

    /// <summary>A stretch's departure from the trim is scaled.</summary>
    Amplify,

    /// <summary>A few steps are left out, and the next are amplified to make up the ground.</summary>
    Hurry,

    /// <summary>More of all that has changed since an earlier plan, which follows a narrow valley.</summary>
    Extrapolate,
}

/// <summary>One random change of a plan in each lane, and the regulator's feedback that follows the changed plan.</summary>
internal sealed unsafe class Changes<T>(Workspace<T> workspace, Problem problem)
    where T : unmanaged, ILane<T>
{
    /// <summary>The size of a change, as a share of the largest steady motion.</summary>
    private const double Smallest = 0.01, Largest = 1;

    /// <summary>The regulator's.</summary>
    private const int Level = 1;

    private readonly Guide _guide = problem.Guide;
    private readonly Matrix<T> _push = workspace.Vector(problem.Start.Length);
    private readonly Feedback<T> _feedback = new(workspace, problem.Model.DynamicStateCount, problem.Model.Inputs.Count);
    private readonly double[] _motion = new double[problem.Start.Length];
    private readonly (SplitMix Random, double Size)[] _draws = new (SplitMix, double)[T.Count];
    private T _turn, _end, _gain, _onward;
    private int _first, _beat;

    /// <summary>What <see cref="Move.Extrapolate"/> leads away from.</summary>
    public Plan Earlier { get; } = new(problem.Model, problem.Options.Horizon);

    /// <summary>Takes in the regulator, which each search designs anew.</summary>
    public void LoadGains()
    {
        for (int j = 0; j < _guide.One.InputCount; j++)
        {
            foreach (int i in _guide.Trim.Held)
            {
                _feedback.Gain(j, i) = _guide.Regulator.Gain(Level, j)[i];
            }
        }
    }

    /// <param name="move">The kind.</param>
    /// <param name="first">The step at which they begin.</param>
    /// <param name="steps">Those that are left out there, or that each motion of a shake lasts.</param>
    /// <param name="seeds">One for each lane.</param>
    public void Draw(Move move, int first, int steps, ReadOnlySpan<long> seeds)
    {
        (_first, _beat) = (first, move == Move.Shake ? steps : int.MaxValue);
        for (int lane = 0; lane < T.Count; lane++)
        {
            var random = new SplitMix(seeds[lane]);
            int length = (int)random.NextScale(Math.Max(problem.BranchLength / 2, 1), problem.Options.Horizon - first + 1);
            bool pushes = move <= Move.Shake || (move == Move.Hurry && random.Next(2) == 0);
            _draws[lane] = (new SplitMix(random.NextInt64()), pushes ? random.NextScale(Smallest, move <= Move.Shake ? Largest : 0.2) : 0);
            Lane.Set(ref _turn, lane, move == Move.Shake ? problem.Options.Horizon : first + length);
            Lane.Set(ref _end, lane, first + (move == Move.Push && random.Next(2) == 0 ? 2 * length : length));
            Lane.Set(ref _onward, lane, move == Move.Extrapolate ? random.NextScale(0.1, 3) : 0);
            Lane.Set(ref _gain, lane, move switch
            {
                Move.Amplify => random.NextScale(Smallest, Largest) * (random.Next(2) == 0 ? 1 : -1),
                Move.Hurry => 2 * random.NextDouble() * steps / length,
                _ => 0,
            });
        }
    }

    /// <summary>Writes the input for a step, which follows the plan's step <paramref name="at"/>.</summary>
    public void Input(Plan plan, int step, int at, T* state, Span<T> input)
    {
        if ((step - _first) % _beat == 0)
        {
            DrawMotions();
        }

        ReadOnlySpan<double> states = plan.State(at), inputs = plan.Input(at);
        ReadOnlySpan<double> earlierStates = Earlier.State(at), earlierInputs = Earlier.Input(at);
        ReadOnlySpan<int> held = _guide.Trim.Held;
        double[] size = _guide.Units.Size, min = _guide.Units.Min, max = _guide.Units.Max, trim = _guide.Trim.State;
        T* setPoint = _feedback.SetPoint.Data, push = _push.Data;
        T sign = T.Select(_turn > step, 1, (_end > step) & -1), gain = (_turn > step) & _gain, onward = _onward;
        foreach (int i in held)
        {
            double planned = states[i];
            T wanted = T.MultiplyAdd(gain, planned - trim[i], T.MultiplyAdd(sign * *push++, size[i], planned));
            wanted = T.MultiplyAdd(onward, planned - earlierStates[i], wanted);
            setPoint[i] = Lane.Clamp(wanted, double.MinNative(min[i], planned), double.MaxNative(max[i], planned));
        }

        T* correction = _feedback.Apply(state, held);
        for (int j = 0; j < input.Length; j++)
        {
            T sum = T.MultiplyAdd(sign * push[j], _guide.One.HalfRange[j], inputs[j]);
            sum = T.MultiplyAdd(onward, inputs[j] - earlierInputs[j], T.MultiplyAdd(gain, inputs[j] - _guide.Trim.Input[j], sum));
            input[j] = sum + correction[j];
        }
    }

    /// <summary>A model with no steady motion has its inputs pushed.</summary>
    private void DrawMotions()
    {
        Span<double> motion = _motion.AsSpan(0, _guide.Trim.Size);
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref SplitMix random = ref _draws[lane].Random;
            _guide.Motions.Draw(ref random, motion);
            for (int j = _guide.Trim.Held.Length; j < motion.Length && _guide.Motions.Count == 0; j++)
            {
                motion[j] = (2 * random.NextDouble()) - 1;
            }

            Dense.Scale(_draws[lane].Size, motion);
            Lanewise.Scatter(motion, _push.Span[..motion.Length], lane);
        }
    }
}
