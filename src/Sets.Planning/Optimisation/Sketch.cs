namespace Sets.Planning.Optimisation;

/// <summary>The optimiser's guesses. They ignore the dynamics, and are random, so that attempts differ.</summary>
internal sealed class Sketch(Problem problem)
{
    private const int MostPoints = 4096;

    /// <summary>How often a sketch faces along its way, and the noise on its inputs, in half ranges.</summary>
    private const double Facing = 0.7, Noise = 0.05;

    private readonly Guide _guide = problem.Guide;
    private readonly int[] _positions = problem.Guide.Units.Positions;
    private readonly double[] _way = new double[(MostPoints + 2) * problem.Guide.Units.Positions.Length];
    private readonly double[] _end = new double[problem.Model.DynamicStateCount], _lean = new double[problem.Model.Inputs.Count];

    /// <summary>
    /// Goes on for so many steps to a goal: its positions straight or by the wavefront's way, and the other states straight.
    /// </summary>
    public void Continue(Course course, int goal, int steps, bool isStraight, ref SplitMix random)
    {
        Destination destination = _guide.Compass[goal];
        ReadOnlySpan<double> from = course.State(course.Steps);
        int axes = _positions.Length, first = course.Steps;
        from.CopyTo(_end);
        foreach ((int i, double value, _) in destination.Goal!.Terms)
        {
            // An angle may go the long way round, the more often the less longer that is.
            double turn = Lane.Wrap<Scalar>(value - from[i]).Value;
            turn -= random.NextDouble() < Math.Pow(turn / Math.PI, 4) / 2 ? Math.CopySign(Math.Tau, turn) : 0;
            _end[i] = problem.Model.IsAngle[i] ? from[i] + turn : value;
        }

        Bridge(course, _end, steps, random.Next(2) == 0 ? 1 : random.NextScale(1, 30), ref random);
        Destination.PositionOf(from, _positions, _way);
        int most = isStraight ? 0 : MostPoints;
        int legs = 1 + (_guide.Compass.Ways?.Follow(goal, _way.AsSpan(0, axes), most, _way.AsSpan(axes, MostPoints * axes)) ?? 0);
        Destination.PositionOf(_end, _positions, _way.AsSpan(legs * axes));
        for (int k = 1; k <= steps; k++)
        {
            double along = (double)k * legs / steps;
            int leg = Math.Min((int)along, legs - 1);
            for (int a = 0; a < axes; a++)
            {
                course.State(first + k)[_positions[a]] = double.Lerp(_way[(leg * axes) + a], _way[((leg + 1) * axes) + a], along - leg);
            }
        }

        if (axes >= 2 && random.NextDouble() < Facing)
        {
            Face(course, first, Math.Clamp(4 * steps / Math.Max(legs, 16), 1, steps), random.Next(4) == 0 ? Math.PI : 0);
        }
    }

    /// <summary>Turns the angles that drift to face along the course, or away, since most vehicles cannot move sideways.</summary>
    /// <param name="course">It keeps its end, but for whole turns.</param>
    /// <param name="first">The step after which to turn them.</param>
    /// <param name="reach">The steps over which a direction is taken, and an angle follows it.</param>
    /// <param name="offset">Radians from the direction.</param>
    private void Face(Course course, int first, int reach, double offset)
    {
        for (int i = 0; i < _end.Length; i++)
        {
            for (int k = first + 1; k <= course.Steps && problem.Model.IsAngle[i] && _guide.Trim.Drifts[i]; k++)
            {
                ReadOnlySpan<double> behind = course.State(Math.Max(k - reach, first));
                ReadOnlySpan<double> ahead = course.State(Math.Min(k + (2 * reach), course.Steps));
                double direction = Math.Atan2(ahead[_positions[1]] - behind[_positions[1]], ahead[_positions[0]] - behind[_positions[0]]);
                double angle = course.State(k - 1)[i], left = course.Steps - k + 1;
                course.State(k)[i] =
                    angle + (Lane.Wrap<Scalar>((left <= reach ? _end[i] : direction + offset) - angle).Value / Math.Min(left, reach));
            }
        }
    }

    /// <summary>A plan with a random stretch of it cut out and bridged, which lets it lose a loop, a swing or a reversal.</summary>
    public void Cut(Course course, Plan plan, ref SplitMix random)
    {
        int length = Math.Min((int)random.NextScale(1 + (0.08 * plan.Steps), 1 + (0.8 * plan.Steps)), plan.Steps);
        int first = Math.Clamp(random.Next(plan.Steps + (length / 2)) - (3 * length / 4), 0, plan.Steps - length);
        course.CopyFrom(plan, first);
        Bridge(course, plan.State(first + length), Math.Max((int)(length * (0.5 + (0.5 * random.NextDouble()))), 1), 1, ref random);
        course.Append(plan, first + length, plan.Steps);
    }

    /// <summary>Appends a straight line. Its inputs lean a little off the trim, since a vehicle at rest cannot steer.</summary>
    /// <param name="haste">How many times sooner than its end it gets there.</param>
    private void Bridge(Course course, ReadOnlySpan<double> end, int steps, double haste, ref SplitMix random)
    {
        ReadOnlySpan<double> from = course.State(course.Steps);
        LaneModel<Scalar> model = _guide.One;
        double size = random.NextScale(0.02, 0.6);
        foreach (ref double lean in _lean.AsSpan())
        {
            lean = size * random.NextGaussian();
        }

        for (int k = 1; k <= steps; k++)
        {
            for (int j = 0; j < _lean.Length; j++)
            {
                double input = _guide.Trim.Input[j] + (model.HalfRange[j] * (_lean[j] + (Noise * ((4 * random.NextDouble()) - 2))));
                course.Input(course.Steps)[j] = Math.Clamp(input, model.InputMin[j], model.InputMax[j]);
            }

            course.Pace(course.Steps++) = 1;
            for (int i = 0; i < from.Length; i++)
            {
                course.State(course.Steps)[i] =
                    double.Lerp(from[i], end[i], Math.Min(1, (problem.Model.IsPosition[i] ? 1 : haste) * k / steps));
            }
        }
    }
}
