namespace Sets.Planning.Guidance;

/// <summary>
/// The departures from the trim that the linearised model can keep up, and that change its branching states: a helicopter's velocities,
/// an aeroplane's speeds and turns. They are written in <see cref="Trim.Size"/> coordinates.
/// </summary>
internal sealed class SteadyMotions(LaneModel<Scalar> model, Trim trim, Units units)
{
    /// <summary>The weight that keeps the other coordinates small, and the length below which a motion is not a new one.</summary>
    private const double Slight = 1e-3, Spurious = 0.02;

    private readonly int _width = model.DynamicCount + model.InputCount;
    private readonly double[] _basis = new double[(model.DynamicCount + model.InputCount) * (model.DynamicCount + model.InputCount)];
    private readonly double[] _velocities = new double[(model.DynamicCount + model.InputCount) * units.Positions.Length];
    private readonly double[] _weights = new double[model.DynamicCount + model.InputCount];
    private readonly double[] _below = new double[model.DynamicCount + model.InputCount];
    private readonly double[] _above = new double[model.DynamicCount + model.InputCount];
    private readonly double[] _turning = new double[model.DynamicCount + model.InputCount];
    private int _heading = -1;

    /// <summary>The angle that turns the first position's axis toward the second's, if a steady motion changes one; or −1.</summary>
    public int Heading => _heading;

    /// <summary>The metres that the robot could go in the time that it takes to turn a radian.</summary>
    public double TurnLength { get; private set; }

    /// <summary>How many are independent.</summary>
    public int Count { get; private set; }

    public void Find()
    {
        ReadOnlySpan<int> held = trim.Held;
        bool hasBranching = false;
        for (int c = 0; c < trim.Size; c++)
        {
            bool isState = c < held.Length;
            int i = isState ? held[c] : c - held.Length;
            _weights[c] = (isState ? model.Model.IsBranching[i] : !hasBranching || IsFree(c)) ? 1 : Slight;
            hasBranching |= isState && model.Model.IsBranching[i];
            (_below[c], _above[c]) = isState
                ? (Room(trim.State[i] - units.Min[i], units.Size[i]), Room(units.Max[i] - trim.State[i], units.Size[i]))
                : (Room(trim.Input[i] - model.InputMin[i], model.HalfRange[i]),
                    Room(model.InputMax[i] - trim.Input[i], model.HalfRange[i]));
        }

        ReadOnlySpan<double> factor = trim.FactorSteadiness(_weights);
        Count = 0;
        for (int c = 0; c < trim.Size; c++)
        {
            Span<double> motion = Motion(Count);
            motion.Clear();
            motion[c] = _weights[c] == 1 ? 1 : 0;
            Dense.Solve(factor, motion);
            Count += IsNew(motion) ? 1 : 0;
        }

        for (int b = 0; b < Count; b++)
        {
            Dense.Scale(1 / Dense.Largest(Motion(b)), Motion(b));
            MeasureVelocity(b);
        }

        FindHeading();
    }

    /// <summary>
    /// A random one, as large as the ranges allow. Some of the independent motions are left out of it, so pure ones occur.
    /// </summary>
    public void Draw(ref SplitMix random, Span<double> motion)
    {
        motion.Clear();
        for (int b = 0, sure = random.Next(Count); b < Count; b++)
        {
            Dense.AddScaled(b == sure || random.Next(3) > 0 ? (2 * random.NextDouble()) - 1 : 0, Motion(b), motion);
        }

        Fit(motion);
    }

    /// <summary>
    /// A share of the one that goes most nearly in a direction of the positions. A robot with a heading also turns to face that way, over
    /// so many steps.
    /// </summary>
    /// <param name="state">Where it is.</param>
    /// <param name="direction">A unit vector, which is spoilt.</param>
    /// <param name="share">Of the fastest.</param>
    /// <param name="steps">For the turn.</param>
    /// <param name="motion">The result.</param>
    public void Toward(ReadOnlySpan<double> state, Span<double> direction, double share, double steps, Span<double> motion)
    {
        double turn = 0;
        if (_heading >= 0)
        {
            // Into the frame of the trim, in which the velocities are.
            (double sin, double cos) = Math.SinCos(state[_heading] - trim.State[_heading]);
            (direction[0], direction[1]) = ((cos * direction[0]) + (sin * direction[1]), (cos * direction[1]) - (sin * direction[0]));
            turn = Lane.Wrap<Scalar>(Math.Atan2(direction[1], direction[0]) - trim.State[_heading]).Value / steps;
        }

        motion.Clear();
        for (int b = 0; b < Count; b++)
        {
            Dense.AddScaled(Dense.Dot(direction, Velocity(b)), Motion(b), motion);
        }

        Fit(motion);
        Dense.Scale(share, motion);
        if (_heading >= 0)
        {
            Dense.AddScaled(turn - Rate(_heading, motion), _turning.AsSpan(0, motion.Length), motion);
            Fit(motion, mayGrow: false);
        }
    }

    /// <summary>
    /// The heading is the first angle that drifts, and that a steady motion turns. The turning motion is for a radian a step.
    /// </summary>
    private void FindHeading()
    {
        Span<double> turning = _turning.AsSpan(0, trim.Size);
        _heading = -1;
        for (int i = 0; i < model.DynamicCount && _heading < 0 && units.Positions.Length >= 2; i++)
        {
            turning.Clear();
            for (int b = 0; b < Count && model.Model.IsAngle[i] && trim.Drifts[i]; b++)
            {
                Dense.AddScaled(Rate(i, Motion(b)), Motion(b), turning);
            }

            double rate = Rate(i, turning);
            _heading = rate > 1e-12 ? i : -1;
            Dense.Scale(1 / rate, turning);
        }

        double fastest = 0;
        for (int b = 0; b < Count && _heading >= 0; b++)
        {
            fastest = Math.Max(fastest, double.Hypot(Rate(units.Positions[0], Motion(b)), Rate(units.Positions[1], Motion(b))));
        }

        TurnLength = _heading < 0 ? 0 : fastest * Dense.Largest(turning);
    }

    /// <summary>What a motion adds to a state at each step.</summary>
    private double Rate(int state, ReadOnlySpan<double> motion)
    {
        double rate = 0;
        for (int c = 0; c < motion.Length; c++)
        {
            rate += trim.Effect(state, c) * motion[c];
        }

        return rate;
    }

    /// <summary>Whether an input changes no held state, as a car's steering does not. Any value of it is then a steady motion.</summary>
    private bool IsFree(int coordinate)
    {
        foreach (int i in trim.Held)
        {
            if (Math.Abs(trim.Effect(i, coordinate)) > 1e-6 * units.Size[i])
            {
                return false;
            }
        }

        return true;
    }

    private static double Room(double distance, double unit) => unit > 0 ? Math.Clamp(distance / unit, 0.01, 2) : 2;

    private Span<double> Motion(int index) => _basis.AsSpan(index * _width, trim.Size);

    private Span<double> Velocity(int index) => _velocities.AsSpan(index * units.Positions.Length, units.Positions.Length);

    /// <summary>Gram and Schmidt's step, against those that were kept.</summary>
    private bool IsNew(Span<double> motion)
    {
        for (int b = 0; b < Count; b++)
        {
            Dense.AddScaled(-Dense.Dot(motion, Motion(b)), Motion(b), motion);
        }

        double length = Math.Sqrt(Dense.Dot(motion, motion));
        Dense.Scale(1 / length, motion);
        return length > Spurious && double.IsFinite(length);
    }

    /// <summary>Over its own square, so that a product with a velocity is the amount of the motion in that velocity.</summary>
    private void MeasureVelocity(int index)
    {
        Span<double> velocity = Velocity(index);
        for (int axis = 0; axis < velocity.Length; axis++)
        {
            velocity[axis] = Rate(units.Positions[axis], Motion(index));
        }

        double square = Dense.Dot(velocity, velocity), least = 1e-6 * units.Span;
        Dense.Scale(1 / (square + (least * least)), velocity);
    }

    private void Fit(Span<double> motion, bool mayGrow = true)
    {
        double fill = mayGrow ? 1e-300 : 1;
        for (int c = 0; c < motion.Length; c++)
        {
            fill = Math.Max(fill, motion[c] > 0 ? motion[c] / _above[c] : -motion[c] / _below[c]);
        }

        Dense.Scale(1 / fill, motion);
    }
}
