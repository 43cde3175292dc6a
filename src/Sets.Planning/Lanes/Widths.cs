using System.Reflection;
using System.Runtime.Intrinsics;

namespace Sets.Planning.Lanes;

/// <summary>Chooses the lane type, once, for each part that is generic over it.</summary>
internal static class Widths
{
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 64;

    public static Type LaneOf(PlannerOptions options) => (options.VectorBits is 0 ? WidestBits : options.VectorBits) switch
    {
        512 => typeof(Lane512),
        256 => typeof(Lane256),
        128 => typeof(Lane128),
        _ => typeof(Scalar),
    };

    /// <summary>The lanes of a spectral branch's linear algebra: floats, except under the paper's exact rule.</summary>
    public static Type SlimOf(PlannerOptions options) => options.Backup == Backup.Mean ? LaneOf(options)
        : LaneOf(options) == typeof(Lane512) ? typeof(Slim256<Lane512>)
        : LaneOf(options) == typeof(Lane256) ? typeof(Slim256<Lane256>)
        : typeof(Slim128);

    /// <param name="generic">A class with the lane as its type parameter, and perhaps the linear algebra's as a second.</param>
    /// <param name="options">Its vector width.</param>
    /// <param name="arguments">For the constructor.</param>
    public static TBase Create<TBase>(Type generic, PlannerOptions options, params object[] arguments) =>
        (TBase)generic.MakeGenericType(new[] { LaneOf(options), SlimOf(options) }[..generic.GetGenericArguments().Length])
            .GetConstructors()[0].Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
