using Sets.Planning.Kernels;
using static Sets.Planning.Tests.Kernels.LaneCases;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sets.Planning.Tests.Kernels;

public class KernelTests
{
    public static TheoryData<int> Widths => LaneCases.Widths;

    public static TheoryData<int> AlgebraWidths => LaneCases.AlgebraWidths;

    [Theory, MemberData(nameof(Widths))]
    public void Trigonometry_matches_the_library(int bits) => Hold(new Trigonometry(), bits, cases: 5000);

    [Theory, MemberData(nameof(AlgebraWidths))]
    public void Products_match_MathNet_at_every_shape(int bits) => Hold(new Products(), bits, cases: 150);

    [Theory, MemberData(nameof(AlgebraWidths))]
    public void Spectra_match_MathNet_even_when_deficient_or_repeated(int bits) => Hold(new Spectra(), bits, cases: 150);

    [Theory, MemberData(nameof(AlgebraWidths))]
    public void Riccati_gains_match_MathNet_even_when_nothing_is_controllable(int bits) => Hold(new Gains(), bits);

    [Theory, MemberData(nameof(AlgebraWidths))]
    public void A_condensed_gain_is_that_of_the_recursion(int bits) => Hold(new Condensed(), bits);

    private sealed class Trigonometry : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            T x = default, y = default;
            double Draw() =>
                random.Next(6) == 0 ? random.Next(-4, 5) * Math.PI / 4 : (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 5));
            for (int lane = 0; lane < T.Count; lane++)
            {
                Lane.Set(ref x, lane, Draw());
                Lane.Set(ref y, lane, Draw());
            }

            Lane.SinCos(x, out T sin, out T cos);
            T angle = Lane.Atan2(y, x);
            for (int lane = 0; lane < T.Count; lane++)
            {
                double tolerance = 2e-15 * (1 + Math.Abs(Lane.Get(x, lane)));
                Assert.Equal(Math.Sin(Lane.Get(x, lane)), Lane.Get(sin, lane), tolerance);
                Assert.Equal(Math.Cos(Lane.Get(x, lane)), Lane.Get(cos, lane), tolerance);
                Assert.Equal(Math.Atan2(Lane.Get(y, lane), Lane.Get(x, lane)), Lane.Get(angle, lane), 2e-15);
            }
        }
    }

    private sealed unsafe class Products : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int rows = random.Next(1, 28), inner = random.Next(1, 14), columns = random.Next(1, 14);
            Dense[] a = Each<T>(() => random.Gaussian(rows, inner)), b = Each<T>(() => random.Gaussian(columns, inner));
            bool isByColumns = random.Next(2) == 0;
            Matrix<T> Create(int width) => isByColumns ? workspace.Matrix(width, rows).Transposed : workspace.Matrix(rows, width);
            Matrix<T> left = Create(inner), right = workspace.Load(b);
            Matrix<T> product = Create(columns), square = Create(rows), vector = workspace.Vector(rows);
            workspace.Load(a).CopyTo(left);
            MatrixProduct<T>.Multiply(left, right.Transposed, product);
            MatrixProduct<T>.MultiplyLower(left, left.Transposed, square);
            square.MirrorLower();
            MatrixProduct<T>.Apply(left, right.Row(0), vector.Data);
            for (int lane = 0; lane < T.Count; lane++)
            {
                AssertClose(a[lane] * b[lane].Transpose(), product.Read(lane), Within<T>(1e-12, 1e-4));
                AssertClose(a[lane] * a[lane].Transpose(), square.Read(lane), Within<T>(1e-12, 1e-4));
                AssertClose(a[lane] * b[lane].Row(0).ToColumnMatrix(), vector.Read(lane), Within<T>(1e-12, 1e-4));
            }
        }
    }

    private sealed class Spectra : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int n = random.Next(10) == 0 ? 28 : random.Next(1, 14);
            double[] Values(Func<double> draw) => [.. Enumerable.Range(0, n).Select(_ => draw())];
            Dense[] matrices = Each<T>(() =>
                Math.Pow(10, random.Next(-20, 20))
                * (
                    random.Next(7) switch
                    {
                        0 => random.WithSpectrum(Values(() => random.Next(3))),
                        1 => random.WithSpectrum(Values(() => random.Next(2) * random.NextDouble())),
                        2 => random.WithSpectrum(Values(() => Math.Pow(10, -16 * random.NextDouble()))),
                        3 => Dense.Build.DenseOfDiagonalArray(Values(() => random.Next(3))),
                        4 => Dense.Build.Dense(n, n),
                        5 when n % 2 == 0 => Dense
                            .Build.DenseIdentity(2)
                            .KroneckerProduct(random.WithSpectrum(Values(random.NextDouble)[..(n / 2)])),
                        _ => random.WithSpectrum(Values(random.NextDouble)),
                    }));
            var eigen = new SymmetricEigen<T>(workspace, n);
            eigen.Solve(workspace.Load(matrices));
            for (int lane = 0; lane < T.Count; lane++)
            {
                double[] values = eigen.Values.Read(lane).ToColumnMajorArray();
                Dense vectors = eigen.Vectors.Read(lane);
                IEnumerable<double> expected = matrices[lane]
                    .Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric)
                    .D.Diagonal()
                    .Order();
                AssertClose(Dense.Build.DenseOfColumns([expected]), Dense.Build.DenseOfColumns([values.Order()]), Within<T>(1e-11, 1e-5));
                AssertClose(Dense.Build.DenseIdentity(n), vectors * vectors.Transpose(), Within<T>(1e-12, 1e-4));
                AssertClose(
                    matrices[lane], vectors.Transpose() * Dense.Build.DenseOfDiagonalArray(values) * vectors, Within<T>(1e-11, 1e-5));
            }
        }
    }

    private sealed class Condensed : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int n = random.Next(1, 13), m = random.Next(1, 5), steps = random.Next(1, 7);
            double[] q = [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(3))],
                r = [.. Enumerable.Range(0, m).Select(_ => 0.1 + random.NextDouble())];
            Dense[] a = Each<T>(() => Dense.Build.DenseIdentity(n) + (0.1 * random.Gaussian(n, n)));
            Dense[] b = Each<T>(() => random.Next(4) * 0.3 * random.Gaussian(n, m));
            Dense[] blocks =
                [.. a.Zip(b, (one, first) => Enumerable.Range(0, steps).Aggregate(first, (all, _) => (one * all).Append(first)))];
            Matrix<T> expected = workspace.Matrix(m, n), gain = workspace.Matrix(m, n);
            var riccati = new RiccatiRecursion<T>(workspace, q, r);
            for (int step = 1; step <= steps; step++)
            {
                riccati.Step(workspace.Load([.. a.Zip(b, (one, other) => one.Append(other))]), expected, isLast: step == steps);
            }

            new CondensedGain<T>(workspace, q, r, steps).Solve(workspace.Load(a), workspace.Load(blocks), gain);
            for (int lane = 0; lane < T.Count; lane++)
            {
                AssertClose(expected.Read(lane), gain.Read(lane), Within<T>(1e-9, 1e-3));
            }
        }
    }

    private sealed class Gains : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int n = random.Next(1, 13), m = random.Next(1, 5), steps = random.Next(1, 7);
            double[] q = [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(3))],
                r = [.. Enumerable.Range(0, m).Select(_ => 0.1 + random.NextDouble())];
            var riccati = new RiccatiRecursion<T>(workspace, q, r);
            Matrix<T> gain = workspace.Matrix(m, n);
            Dense stateCost = Dense.Build.DenseOfDiagonalArray(q);
            Dense[] costs = Each<T>(() => stateCost);
            for (int step = 1; step <= steps; step++)
            {
                Dense[] systems = Each<T>(() =>
                    (Dense.Build.DenseIdentity(n) + (0.2 * random.Gaussian(n, n))).Append(random.Next(4) * random.Gaussian(n, m)));
                riccati.Step(workspace.Load(systems), gain, isLast: step == steps);
                for (int lane = 0; lane < T.Count; lane++)
                {
                    Dense a = systems[lane].SubMatrix(0, n, 0, n), b = systems[lane].SubMatrix(0, n, n, m), p = costs[lane];
                    Dense expected = (Dense.Build.DenseOfDiagonalArray(r) + (b.Transpose() * p * b)).Solve(b.Transpose() * p * a);
                    costs[lane] = stateCost + (a.Transpose() * p * (a - (b * expected)));
                    AssertClose(expected, gain.Read(lane), Within<T>(1e-9, 1e-3));
                }
            }
        }
    }
}
