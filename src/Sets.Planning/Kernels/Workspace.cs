namespace Sets.Planning.Kernels;

/// <summary>Zeroed, pinned memory for lane matrices, aligned to cache lines. Its matrices are valid while it is reachable.</summary>
internal sealed unsafe class Workspace<T>
    where T : unmanaged, ILane<T>
{
    private const int CacheLine = 64;
    private const long LargestMatrix = 128 << 20;

    private readonly List<byte[]> _blocks = [];

    public Matrix<T> Vector(int count) => Matrix(count, 1);

    public Matrix<T> Matrix(long rows, int columns)
    {
        long bytes = rows * columns * sizeof(T);
        if (bytes > LargestMatrix)
        {
            throw new ArgumentException($"A segment this long needs a matrix of {bytes >> 20} MB. Set a shorter segment length.");
        }

        byte[] block = GC.AllocateArray<byte>((int)bytes + CacheLine, pinned: true);
        _blocks.Add(block);
        nint aligned = ((nint)Unsafe.AsPointer(ref block[0]) + CacheLine - 1) & ~(nint)(CacheLine - 1);
        return new Matrix<T>((T*)aligned, (int)rows, columns, columns, 1);
    }
}
