using System.Runtime.CompilerServices;
using Sets.Planning;

namespace Dynobench;

/// <summary>
/// A system made of rectangles among a problem's boxes. It says where it must go and what it must not touch, and nothing more.
/// </summary>
internal abstract class Body : Model
{
    private readonly Box[] _boxes;

    protected Body(Problem problem, double timeStep, Variable[] states, Variable[] inputs)
        : base(timeStep, states, inputs)
    {
        if (problem.Start.Length != states.Length || problem.Goal.Length != states.Length)
        {
            throw new InvalidDataException($"the start and the goal of {problem.System} need {states.Length} values each");
        }

        _boxes = problem.Boxes;
        Goals = [new Goal(problem.Goal, problem.Tolerance)];
    }

    /// <summary>The most steps in a plan.</summary>
    public abstract int Horizon { get; }

    public override IReadOnlyList<Goal?> Goals { get; }

    public override int ClearanceCount => BoxCount;

    protected int BoxCount => _boxes.Length;

    public static Body Of(Problem problem) => problem.System switch
    {
        "unicycle1_v0" => new FirstOrderUnicycle(problem),
        "unicycle2_v0" => new SecondOrderUnicycle(problem),
        "car1_v0" => new CarWithTrailer(problem),
        "acrobot_v0" => new Acrobot(problem),
        "quad2d_v0" => new PlanarRotor(problem),
        _ => throw new InvalidDataException($"'{problem.System}' is none of unicycle1_v0, unicycle2_v0, car1_v0, acrobot_v0 and quad2d_v0"),
    };

    /// <summary>Only arriving counts.</summary>
    public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 0;

    public override T IsSafe<T>(ReadOnlySpan<T> before, ReadOnlySpan<T> after, T time)
    {
        Span<T> clearances = stackalloc T[ClearanceCount];
        Clearances(after, time, clearances);
        T isSafe = Lane.True<T>();
        foreach (T clearance in clearances)
        {
            isSafe &= clearance >= 0;
        }

        return isSafe;
    }

    protected static Variable[] Place(Problem problem) =>
        [new("x", problem.Min[0], problem.Max[0]) { IsPosition = true }, new("y", problem.Min[1], problem.Max[1]) { IsPosition = true }];

    protected static Variable Angle(string name) => new(name) { IsAngle = true };

    protected static Variable Rate(string name, double most) => new(name, -most, most) { Branches = true };

    /// <summary>Writes, for each box, the widest gap along any of the four axes of it and a rectangle.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Gaps<T>(T x, T y, T sin, T cos, double length, double width, Span<T> gaps)
        where T : unmanaged, ILane<T>
    {
        T along = T.Abs(cos), across = T.Abs(sin);
        T halfX = (along * (length / 2)) + (across * (width / 2)), halfY = (across * (length / 2)) + (along * (width / 2));
        for (int i = 0; i < _boxes.Length; i++)
        {
            Box box = _boxes[i];
            T dx = x - box.X, dy = y - box.Y;
            T ahead = T.Abs((cos * dx) + (sin * dy)) - (along * box.HalfX) - (across * box.HalfY) - (length / 2);
            T aside = T.Abs((cos * dy) - (sin * dx)) - (across * box.HalfX) - (along * box.HalfY) - (width / 2);
            gaps[i] = T.Max(T.Max(T.Abs(dx) - halfX - box.HalfX, T.Abs(dy) - halfY - box.HalfY), T.Max(ahead, aside));
        }
    }
}
