namespace Sets.Planning.Expansion;

/// <summary>
/// The linearised dynamics of one segment: z⁺ = Aₖ·z + Bₖ·δu + cₖ, where z is the state less the segment's start, and δu the input less
/// the nominal one, in half ranges.
/// </summary>
internal sealed unsafe class LinearModel<T>(Workspace<T> workspace, int n, int m, int steps, bool isTimeVarying)
    where T : unmanaged, ILane<T>
{
    private readonly Matrix<T> _systems = workspace.Matrix((isTimeVarying ? steps : 1L) * (n + m + 1), n).Transposed;

    // For each step: z, δu and 1.
    private readonly Matrix<T> _course = workspace.Matrix(steps + 1, n + m + 1);

    public int StateCount => n;

    public int InputCount => m;

    public int Steps => steps;

    public bool IsTimeVarying => isTimeVarying;

    public int SystemCount => isTimeVarying ? steps : 1;

    /// <summary>The least δu, and the most.</summary>
    public Matrix<T> Limits { get; } = workspace.Matrix(2, m);

    /// <summary>A row of δu for each step.</summary>
    public Matrix<T> Inputs => _course.RowBlock(0, steps).ColumnBlock(n, m);

    /// <summary>A row of z for each step and the end, as <see cref="Follow"/> left them.</summary>
    public Matrix<T> States => _course.ColumnBlock(0, n);

    /// <summary>[Aₖ Bₖ cₖ], stored by columns.</summary>
    public Matrix<T> System(int k) => _systems.ColumnBlock(isTimeVarying ? k * (n + m + 1) : 0, n + m + 1);

    /// <summary>Takes z from zero through the <see cref="Inputs"/>.</summary>
    public void Follow()
    {
        for (int k = 0; k < steps; k++)
        {
            _course[k, n + m] = 1;
            MatrixProduct<T>.Apply(System(k), _course.Row(k), _course.Row(k + 1));
        }
    }
}
