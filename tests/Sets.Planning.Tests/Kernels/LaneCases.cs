using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Sets.Planning.Kernels;
using Sets.Planning.Lanes;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sets.Planning.Tests.Kernels;

/// <summary>A property of a kernel, with a different random problem in each lane.</summary>
internal interface ILaneProperty
{
    void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>;
}

/// <summary>Runs properties at every width, and moves matrices between MathNet and the lanes.</summary>
internal static class LaneCases
{
    public static TheoryData<int> Widths => [64, 128, 256, 512];

    /// <summary>Those, and the floats' as negative numbers.</summary>
    public static TheoryData<int> AlgebraWidths => [64, 128, 256, 512, -128, -256, -512];

    /// <summary>The seeds are the same in every run.</summary>
    public static void Hold(ILaneProperty property, int bits, int cases = 60)
    {
        Action<ILaneProperty, Random> run = bits switch
        {
            64 => Run<Scalar>,
            128 => Run<Lane128>,
            256 => Run<Lane256>,
            512 => Run<Lane512>,
            -128 => Run<Slim128>,
            -256 => Run<Slim256<Lane256>>,
            _ => Run<Slim256<Lane512>>,
        };
        for (int seed = 0; seed < cases; seed++)
        {
            run(property, new Random(seed));
        }
    }

    public static Dense Gaussian(this Random random, int rows, int columns) => Dense.Build.Random(rows, columns, new Normal(random));

    public static Dense[] Each<T>(Func<Dense> make) where T : unmanaged, ILane<T> => [.. Enumerable.Range(0, T.Count).Select(_ => make())];

    /// <summary>A matrix with the given eigenvalues, in a random basis.</summary>
    public static Dense WithSpectrum(this Random random, double[] values)
    {
        Dense basis = random.Gaussian(values.Length, values.Length).QR().Q;
        Dense matrix = basis * Dense.Build.DenseOfDiagonalArray(values) * basis.Transpose();
        return (matrix + matrix.Transpose()) / 2;
    }

    public static Planning.Kernels.Matrix<T> Load<T>(this Workspace<T> workspace, Dense[] lanes) where T : unmanaged, ILane<T>
    {
        Planning.Kernels.Matrix<T> matrix = workspace.Matrix(lanes[0].RowCount, lanes[0].ColumnCount);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            foreach ((int i, int j, double value) in lanes[lane].EnumerateIndexed(Zeros.Include))
            {
                Slim.Set(ref matrix[i, j], lane, value);
            }
        }

        return matrix;
    }

    public static Dense Read<T>(this Planning.Kernels.Matrix<T> matrix, int lane) where T : unmanaged, ILane<T> =>
        Dense.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => Slim.IsFloat<T>()
            ? Unsafe.Add(ref Unsafe.As<T, float>(ref matrix[i, j]), lane)
            : Lane.Get(matrix[i, j], lane));

    /// <summary>A tolerance for doubles, or one for floats.</summary>
    public static double Within<T>(double doubles, double floats) => Slim.IsFloat<T>() ? floats : doubles;

    public static void AssertClose(Dense expected, Dense actual, double tolerance)
    {
        double error = (expected - actual).FrobeniusNorm();
        Assert.True(error <= tolerance * Math.Max(expected.FrobeniusNorm(), 1e-200), $"Off by {error}:\n{expected}\n{actual}");
    }

    private static void Run<T>(ILaneProperty property, Random random) where T : unmanaged, ILane<T>
    {
        var workspace = new Workspace<T>();
        property.Check(workspace, random);
        GC.KeepAlive(workspace);
    }
}
