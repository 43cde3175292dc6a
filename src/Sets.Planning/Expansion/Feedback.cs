namespace Sets.Planning.Expansion;

/// <summary>K·(set point − state), with a gain and a set point of its own in each lane.</summary>
internal sealed unsafe class Feedback<T>(Workspace<T> workspace, int states, int inputs)
    where T : unmanaged, ILane<T>
{
    /// <summary>The inputs that are summed at once, in registers.</summary>
    private const int Block = 4;

    public readonly Matrix<T> SetPoint = workspace.Vector(states);

    // A row for each state, padded to whole blocks.
    private readonly Matrix<T> _gains = workspace.Matrix(states, (inputs + Block - 1) / Block * Block);
    private readonly Matrix<T> _result = workspace.Vector(inputs + Block);

    public ref T Gain(int input, int state) => ref _gains[state, input];

    /// <param name="state">The whole state.</param>
    /// <param name="used">The states that are fed back.</param>
    /// <returns>A value for each input, until the next call.</returns>
    public T* Apply(T* state, ReadOnlySpan<int> used)
    {
        nint stride = _gains.RowStride;
        T* setPoint = SetPoint.Data, result = _result.Data;
        for (T* gains = _gains.Data, end = gains + stride; gains < end; gains += Block, result += Block)
        {
            T u0 = default, u1 = default, u2 = default, u3 = default;
            foreach (int index in used)
            {
                nint i = index;
                T error = setPoint[i] - state[i];
                T* row = gains + (i * stride);
                u0 = T.MultiplyAdd(error, row[0], u0);
                u1 = T.MultiplyAdd(error, row[1], u1);
                u2 = T.MultiplyAdd(error, row[2], u2);
                u3 = T.MultiplyAdd(error, row[3], u3);
            }

            (result[0], result[1], result[2], result[3]) = (u0, u1, u2, u3);
        }

        return _result.Data;
    }
}
