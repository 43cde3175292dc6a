namespace Sets.Planning.Guidance;

/// <summary>Finds the edges of a lattice that a robot can pass, with the model's <c>IsSafe</c> as the only test.</summary>
internal abstract class Surveyor
{
    /// <param name="lattice">Receives its links.</param>
    /// <param name="pose">The state that is moved about.</param>
    /// <param name="first">The first point to survey.</param>
    /// <param name="end">One past the last.</param>
    public abstract void Survey(Lattice lattice, ReadOnlySpan<double> pose, int first, int end);
}

/// <remarks>
/// An edge must be safe both ways, since a model may let a robot that starts in a hazard leave it. A robot with angles may take it in
/// any of a few postures: facing along it, as it is, or with its angles turned together by eighths of a circle.
/// </remarks>
internal sealed class Surveyor<T>(Model model, int[] positions) : Surveyor
    where T : unmanaged, ILane<T>
{
    private readonly LaneModel<T> _model = new(model);
    private readonly T[] _here = new T[model.States.Count], _there = new T[model.States.Count];
    private readonly int[] _angles = [.. Enumerable.Range(0, model.DynamicStateCount).Where(i => model.IsAngle[i])];

    // For each axis, a bit for each lane that has no next point along it.
    private readonly int[] _lastLanes = new int[positions.Length];

    public override void Survey(Lattice lattice, ReadOnlySpan<double> pose, int first, int end)
    {
        for (int i = 0; i < _here.Length; i++)
        {
            _here[i] = _there[i] = pose[i];
        }

        Span<int> index = stackalloc int[Lattice.MostAxes];
        for (int axis = 0; axis < positions.Length; axis++)
        {
            index[axis] = lattice.Index(first, axis);
        }

        for (; first < end; first += T.Count)
        {
            Place(lattice, index);
            for (int axis = 0; axis < positions.Length; axis++)
            {
                Link(lattice, first, end, axis, pose);
            }
        }
    }

    /// <summary>Puts the next points in the lanes, and counts past them.</summary>
    private void Place(Lattice lattice, Span<int> index)
    {
        Array.Clear(_lastLanes);
        for (int lane = 0; lane < T.Count; lane++)
        {
            bool carries = true;
            for (int axis = 0; axis < positions.Length; axis++)
            {
                bool isLast = index[axis] == lattice.CountAlong(axis) - 1;
                Lane.Set(ref _here[positions[axis]], lane, lattice.CoordinateOf(index[axis], axis));
                _lastLanes[axis] |= isLast ? 1 << lane : 0;
                index[axis] = !carries ? index[axis] : isLast ? 0 : index[axis] + 1;
                carries &= isLast;
            }
        }

        foreach (int i in positions)
        {
            _there[i] = _here[i];
        }
    }

    private void Link(Lattice lattice, int first, int end, int axis, ReadOnlySpan<double> pose)
    {
        T passes = default;
        _there[positions[axis]] += lattice.Spacing;
        for (int posture = 0; posture < (_angles.Length > 0 ? 5 : 1) && Lane.Any(~passes); posture++)
        {
            foreach (int i in _angles)
            {
                _here[i] = _there[i] = posture == 1 ? pose[i] : ((2 * axis) + Math.Max(posture - 1, 0)) * Math.PI / 4;
            }

            T onward = ~passes & _model.IsSafe(_here, _there, passes & double.NaN);
            passes |= Lane.Any(onward) ? onward & _model.IsSafe(_there, _here, ~onward & double.NaN) : default;
        }

        _there[positions[axis]] = _here[positions[axis]];
        for (int lane = 0, point = first; lane < T.Count && point < end; lane++, point++)
        {
            if (((_lastLanes[axis] >> lane) & 1) == 0)
            {
                lattice.Link(point, axis, Lane.Holds(passes, lane));
            }
        }
    }
}
