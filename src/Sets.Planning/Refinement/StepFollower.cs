namespace Sets.Planning.Refinement;

/// <summary>
/// Turns a convex programme's solution into inputs for the real dynamics. It follows the solution under Riccati feedback, since in an
/// unstable model the error of the linearisation would otherwise grow from step to step.
/// </summary>
internal sealed class StepFollower(Workspace<Scalar> workspace, LaneModel<Scalar> model, StagedProgram program)
{
    private readonly StageTable _gains = new(program.Horizon, program.Inputs, program.States);
    private readonly double[] _error = new double[program.States];
    private readonly RiccatiRecursion<Scalar> _riccati = new(
        workspace,
        [.. model.Model.States.Take(program.States).Select(state => state.FeedbackWeight)],
        [.. model.Model.Inputs.Select(input => input.FeedbackWeight)]);

    /// <summary>Finds the gains for the programme's dynamics. False if the deadline came first.</summary>
    public bool Prepare(in Deadline deadline)
    {
        _riccati.Reset();
        for (int k = program.Stages - 1; k >= 0 && !deadline.HasPassed; k--)
        {
            _riccati.Step(program.Dynamics.Matrix(k).RowBlock(0, program.States), _gains.Matrix(k), isLast: k == 0);
        }

        return !deadline.HasPassed;
    }

    /// <summary>
    /// Writes the candidate that departs from a plan by a share of a step. False if it is unsafe, or the deadline came first.
    /// </summary>
    public bool Follow(Plan plan, ReadOnlySpan<double> lastInput, StageTable step, double share, Plan candidate, in Deadline deadline)
    {
        plan.State(0).CopyTo(candidate.State(0));
        Array.Clear(_error);
        int stopSteps = model.Model.CountStopSteps(plan.State(0), lastInput);
        for (int k = 0; k < plan.Steps; k++)
        {
            Span<double> input = candidate.Input(k), departure = step[k];
            for (int j = 0; j < input.Length; j++)
            {
                double offset = (share * departure[program.States + j]) - StagedProgram.Dot(_gains.Row(k, j), _error);
                input[j] = Math.Clamp(plan.Input(k)[j] + (offset * model.HalfRange[j]), model.InputMin[j], model.InputMax[j]);
            }

            model.Model.Govern(candidate.State(k), k == 0 ? lastInput : candidate.Input(k - 1), model.TimeStep, input);
            if (deadline.HasPassed || !model.Model.TryStep(candidate.State(k), input, k * model.TimeStep, candidate.State(k + 1))
                || (k < stopSteps && !model.Model.CanStop(candidate.State(k + 1), input, (k + 1) * model.TimeStep)))
            {
                return false;
            }

            for (int i = 0; i < _error.Length; i++)
            {
                _error[i] = candidate.State(k + 1)[i] - plan.State(k + 1)[i] - (share * departure[i]);
            }
        }

        return true;
    }
}
