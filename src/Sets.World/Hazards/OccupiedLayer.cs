namespace Sets.World;

/// <summary>The occupied cells of one grid, for a <see cref="Disc"/> that is in or near a hazard already. It works in cells.</summary>
/// <param name="layer">The occupied cells.</param>
/// <param name="whole">Every hazard, unknown ground included.</param>
internal sealed class OccupiedLayer(HazardMap layer, HazardMap whole)
{
    /// <summary>The cells that it looks ahead and behind for the edge of the hazard that its centre is in.</summary>
    private const int EdgeSight = 16;

    /// <summary>The rays to either side of its heading along which it looks for another hazard beyond that edge.</summary>
    private const int Rays = 4;

    private readonly CellMask _cells = layer.Cells;
    private readonly (double Sin, double Cos) _yaw = Math.SinCos(layer.Origin.Yaw);

    /// <summary>
    /// Whether a disc closes on no occupied cell that it touches on the way. That is both rules at once: it enters no new cell, and
    /// goes no deeper into any. Only a disc whose centre is in an occupied cell must cross that hazard's other cells to leave it.
    /// </summary>
    /// <param name="slack">The most by which the radius may be overstated.</param>
    public bool Allows(Segment step, double radius, double slack)
    {
        (double x, double y) = ToCells(step.X - layer.Origin.X, step.Y - layer.Origin.Y);
        (double dx, double dy) = ToCells(step.Dx, step.Dy);
        var move = new Segment(x, y, dx, dy);
        return IsOccupied(x, y)
            ? !IsHeadingIn(step, move) && !MeetsAnother(move, (radius / layer.Resolution) + move.Length)
            : Recedes(move, radius / layer.Resolution, slack / layer.Resolution);
    }

    private (double X, double Y) ToCells(double dx, double dy) =>
        (((_yaw.Cos * dx) + (_yaw.Sin * dy)) / layer.Resolution, ((_yaw.Cos * dy) - (_yaw.Sin * dx)) / layer.Resolution);

    private bool IsOccupied(double x, double y) => _cells[(int)Math.Floor(x), (int)Math.Floor(y)];

    /// <summary>The distance to a cell is convex along a line, so it never falls if it does not fall at first.</summary>
    private bool Recedes(Segment move, double radius, double slack) =>
        !HasCellAhead(move, radius + (move.Length / 2))
        || (move.Length / 2 > slack
            && Recedes(move.FirstHalf, radius, slack) && Recedes(move.SecondHalf, radius, slack));

    /// <summary>Whether a cell within reach of a move's middle has its nearest point ahead of the move's start.</summary>
    private bool HasCellAhead(Segment move, double reach)
    {
        (double x, double y) = move.At(0.5);
        for (int row = (int)Math.Max(Math.Floor(y - reach), 0); row <= Math.Min(y + reach, _cells.Height - 1); row++)
        {
            double gap = Math.Clamp(y, row, row + 1) - y, half = Math.Sqrt(Math.Max((reach * reach) - (gap * gap), 0));
            double first = Math.Floor(x - half), last = Math.Floor(x + half);

            // A cell is ahead if its offset in x, times Dx, exceeds this. The offset is 0 in the start's own column.
            double least = ((move.Y - Math.Clamp(move.Y, row, row + 1)) * move.Dy) + (1e-9 * move.Length);
            double edge = move.X + (least / move.Dx);
            if (move.Dx > 0)
            {
                first = Math.Max(first, least >= 0 ? Math.Floor(edge) + 1 : Math.Floor(edge));
            }
            else if (move.Dx < 0)
            {
                last = Math.Min(last, least >= 0 ? Math.Ceiling(edge) - 2 : Math.Ceiling(edge) - 1);
            }

            if ((move.Dx != 0 || least < 0) && first <= last && _cells.AnyInRow(row, (int)first, (int)last))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the hazard's nearer edge is behind, and gives on to unknown ground. The distance field knows only edges to free ground,
    /// and would lead on through a wall to the free side.
    /// </summary>
    private bool IsHeadingIn(Segment step, Segment move)
    {
        for (int cells = 1; cells <= EdgeSight; cells++)
        {
            (double aheadX, double aheadY) = move.At(cells / move.Length);
            (double behindX, double behindY) = move.At(-cells / move.Length);
            if (!IsOccupied(aheadX, aheadY))
            {
                return false;
            }

            if (!IsOccupied(behindX, behindY))
            {
                (double x, double y) = step.At(-cells / move.Length);
                return whole.TouchesDisc(x, y, 0);
            }
        }

        return false;
    }

    /// <summary>Whether a ray from the centre, ahead or aside, leaves the hazard and meets an occupied cell again within reach.</summary>
    private bool MeetsAnother(Segment move, double reach)
    {
        double heading = Math.Atan2(move.Dy, move.Dx);
        for (int ray = -Rays; ray <= Rays; ray++)
        {
            (double sin, double cos) = Math.SinCos(heading + (ray * Math.PI / (2 * (Rays + 1))));
            bool hasLeft = false;
            for (double along = 0.5; along < reach + 0.5; along += 0.5)
            {
                bool isOccupied = IsOccupied(move.X + (Math.Min(along, reach) * cos), move.Y + (Math.Min(along, reach) * sin));
                if (isOccupied && hasLeft)
                {
                    return true;
                }

                hasLeft |= !isOccupied;
            }
        }

        return false;
    }
}
