using System.Runtime.Intrinsics;
using Sets.Planning.Lanes;

namespace Sets.Planning.Expansion;

/// <summary>
/// Advances simulations by one segment, as many at once as there are lanes. It keeps nothing from one segment to the next.
/// </summary>
internal abstract class SegmentRunner
{
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 64;

    public static SegmentRunner Create(Problem problem) =>
        (problem.Options.VectorBits is 0 ? WidestBits : problem.Options.VectorBits) switch
        {
            512 => new LaneRunner<Lane512>(problem),
            256 => new LaneRunner<Lane256>(problem),
            128 => new LaneRunner<Lane128>(problem),
            _ => new LaneRunner<Scalar>(problem),
        };

    /// <param name="simulations">Running simulations.</param>
    /// <param name="record">If given, receives the inputs of their safe steps.</param>
    public abstract void Advance(ReadOnlySpan<Simulation> simulations, Plan? record = null);
}
