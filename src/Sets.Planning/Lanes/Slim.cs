using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sets.Planning.Lanes;

/// <summary>
/// Between the model's lanes and those of the linear algebra, which are floats unless they are the same type. A lane of floats has room
/// for several of the model's, side by side: its parts.
/// </summary>
internal static unsafe class Slim
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFloat<TSlim>() =>
        typeof(TSlim) == typeof(Slim128) || typeof(TSlim) == typeof(Slim256<Lane256>) || typeof(TSlim) == typeof(Slim256<Lane512>);

    /// <summary><see cref="Lane.Set"/>, for either precision.</summary>
    public static void Set<TSlim>(ref TSlim lanes, int lane, double value)
        where TSlim : unmanaged, ILane<TSlim>
    {
        if (IsFloat<TSlim>())
        {
            Unsafe.Add(ref Unsafe.As<TSlim, float>(ref lanes), lane) = (float)value;
        }
        else
        {
            Lane.Set(ref lanes, lane, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow<T, TSlim>(T value, TSlim* to, int part)
        where T : unmanaged, ILane<T>
        where TSlim : unmanaged, ILane<TSlim>
    {
        if (typeof(T) == typeof(TSlim))
        {
            *(T*)to = value;
        }
        else if (typeof(T) == typeof(Lane512))
        {
            var wide = Unsafe.BitCast<T, Vector512<double>>(value);
            *(Vector256<float>*)to = Avx512F.IsSupported ? Avx512F.ConvertToVector256Single(wide) : Vector512.Narrow(wide, wide).GetLower();
        }
        else if (typeof(T) == typeof(Lane256))
        {
            var wide = Unsafe.BitCast<T, Vector256<double>>(value);
            ((Vector128<float>*)to)[part] = Avx.IsSupported ? Avx.ConvertToVector128Single(wide) : Vector256.Narrow(wide, wide).GetLower();
        }
        else if (typeof(T) == typeof(Lane128))
        {
            var wide = Unsafe.BitCast<T, Lane128>(value);
            *(Vector128<float>*)to = Vector128.Narrow(wide.Lo, wide.Hi);
        }
        else
        {
            ((float*)to)[part] = (float)Unsafe.BitCast<T, double>(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Widen<T, TSlim>(TSlim* from, int part)
        where T : unmanaged, ILane<T>
        where TSlim : unmanaged, ILane<TSlim> =>
        typeof(T) == typeof(TSlim) ? *(T*)from
        : typeof(T) == typeof(Lane512) ? Unsafe.BitCast<Vector512<double>, T>(
            Vector512.WidenLower(((Vector256<float>*)from)->ToVector512Unsafe()))
        : typeof(T) == typeof(Lane256) ? Unsafe.BitCast<Vector256<double>, T>(
            Vector256.WidenLower(((Vector128<float>*)from)[part].ToVector256Unsafe()))
        : typeof(T) == typeof(Lane128) ? Unsafe.BitCast<Lane128, T>(
            new(Vector128.WidenLower(*(Vector128<float>*)from), Vector128.WidenUpper(*(Vector128<float>*)from)))
        : (double)((float*)from)[part];
}
