namespace Sets.Planning.Refinement;

/// <summary>One block of doubles for each step of a plan, seen as a span or as a matrix for the kernels.</summary>
internal sealed unsafe class StageTable(int stages, int rows, int columns = 1)
{
    private readonly double[] _entries = GC.AllocateArray<double>(checked(stages * rows * columns), pinned: true);
    private readonly int _size = rows * columns;

    public Span<double> this[int stage] => _entries.AsSpan(stage * _size, _size);

    public Span<double> Row(int stage, int row) => _entries.AsSpan((stage * _size) + (row * columns), columns);

    public Matrix<Scalar> Matrix(int stage) => new(Pointer(stage), rows, columns, columns, 1);

    public Scalar* Pointer(int stage) => (Scalar*)Unsafe.AsPointer(ref _entries[stage * _size]);
}
