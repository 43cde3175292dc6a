using MathNet.Numerics.LinearAlgebra;
using Sets.Planning.Expansion;
using Sets.Planning.Kernels;
using Sets.Planning.Lanes;
using static Sets.Planning.Tests.Kernels.LaneCases;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sets.Planning.Tests.Kernels;

public class ExpansionTests
{
    public static TheoryData<int> Widths => AlgebraWidths;

    [Theory, MemberData(nameof(Widths))]
    public void Jacobians_and_Gramians_match_the_analytic_ones(int bits) => Hold(new Gramians(), bits, cases: 40);

    [Theory, MemberData(nameof(Widths))]
    public void Modes_are_distinct_eigenvectors_with_a_fixed_sign_and_basis(int bits) => Hold(new Modes(), bits);

    /// <summary>x⁺ = A·x + 0.1·sin(x) + B·u, with inputs of half range 2.</summary>
    private sealed class Wavy(Dense a, Dense b)
        : Model(
            0.1,
            Enumerable.Range(0, a.RowCount).Select(i => new Variable($"x{i}")),
            Enumerable.Range(0, b.ColumnCount).Select(j => new Variable($"u{j}", -2, 2)))
    {
        public override void Advance<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time, Span<T> after)
        {
            Dense system = a.Append(b);
            for (int i = 0; i < state.Length; i++)
            {
                Lane.SinCos(state[i], out T sin, out _);
                after[i] = sin * 0.1;
                for (int j = 0; j < system.ColumnCount; j++)
                {
                    after[i] += (j < state.Length ? state[j] : input[j - state.Length]) * system[i, j];
                }
            }
        }

        public override T Reward<T>(ReadOnlySpan<T> state, ReadOnlySpan<T> input, T time) => 0;
    }

    private sealed class Gramians : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int n = random.Next(1, 9), m = random.Next(1, 4), steps = random.Next(1, 7);
            bool isTimeVarying = random.Next(2) == 0;
            Dense a = Dense.Build.DenseIdentity(n) + (0.1 * random.Gaussian(n, n)), b = random.Gaussian(n, m);
            Dense[] starts = Each<T>(() => random.Gaussian(n, 1));
            var linear = new LinearModel<T>(workspace, n, m, steps, isTimeVarying);
            var gramian = new Gramian<T>(workspace, linear);
            if (typeof(T) == typeof(Slim128))
            {
                Linearize<Lane128, T>(new Wavy(a, b), starts, linear);
            }
            else if (Slim.IsFloat<T>())
            {
                Linearize<Lane256, T>(new Wavy(a, b), starts, linear);
            }
            else
            {
                Linearize<T, T>(new Wavy(a, b), starts, linear);
            }

            linear.Follow();
            gramian.Compute();
            for (int lane = 0; lane < T.Count; lane++)
            {
                Dense x = starts[lane], expected = Dense.Build.Dense(n, n);
                for (int k = 0; k < steps; k++)
                {
                    Dense jacobian = a + Dense.Build.DenseOfDiagonalVector(0.1 * x.PointwiseCos().Column(0));
                    AssertClose(jacobian.Append(2 * b), linear.System(k).ColumnBlock(0, n + m).Read(lane), 1e-6);
                    expected = (jacobian * expected * jacobian.Transpose()) + (4 * b * b.Transpose());
                    x = isTimeVarying ? (a * x) + (0.1 * x.PointwiseSin()) : x;
                    if (isTimeVarying)
                    {
                        // With no change of input, the linear model follows the real one.
                        AssertClose(x, starts[lane] + linear.States.RowBlock(k + 1, 1).Transposed.Read(lane), Within<T>(1e-9, 1e-4));
                    }
                }

                Dense vectors = gramian.Spectrum.Vectors.Read(lane),
                    values = Dense.Build.DenseOfDiagonalVector(gramian.Spectrum.Values.Read(lane).Column(0));
                AssertClose(expected, vectors.Transpose() * values * vectors, 1e-5);
            }
        }

        private static void Linearize<T, TSlim>(Model model, Dense[] starts, LinearModel<TSlim> linear)
            where T : unmanaged, ILane<T>
            where TSlim : unmanaged, ILane<TSlim>
        {
            var workspace = new Workspace<T>();
            var linearizer = new Linearizer<T, TSlim>(workspace, new LaneModel<T>(model), linear);
            foreach ((int part, Dense[] some) in starts.Chunk(T.Count).Index())
            {
                linearizer.Linearize(workspace.Load(some).Span, new T[linear.InputCount], 0, part, new T[linear.InputCount]);
            }

            GC.KeepAlive(workspace);
        }
    }

    /// <summary>Two identical bodies, so every eigenvalue is repeated, and a last state that no input reaches.</summary>
    private sealed unsafe class Modes : ILaneProperty
    {
        public void Check<T>(Workspace<T> workspace, Random random) where T : unmanaged, ILane<T>
        {
            int size = random.Next(2, 6), n = (2 * size) + 1;
            Dense[] bodies = Each<T>(() =>
                random.WithSpectrum([.. Enumerable.Range(1, size).Select(i => i + (0.5 * random.NextDouble()))]));
            Dense[] gramians =
            [
                .. bodies.Select(body => body.KroneckerProduct(Dense.Build.DenseIdentity(2)).DiagonalStack(Dense.Build.Dense(1, 1))),
            ];
            var eigen = new SymmetricEigen<T>(workspace, n);
            eigen.Solve(workspace.Load(gramians));
            var selector = new ModeSelector<T>(workspace, n, [0, 1, 2, n - 1]);
            Planning.Kernels.Matrix<T>[] directions = [.. Enumerable.Range(0, 5).Select(_ => workspace.Vector(n))];
            T[][] amplitudes = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0.5, 0, -2, 1]];
            T[] isMissing = [.. amplitudes.Select((wanted, i) => selector.Select(eigen, wanted, directions[i].Data))];
            for (int lane = 0; lane < T.Count; lane++)
            {
                var oracle = bodies[lane].Evd(Symmetricity.Symmetric);
                int[] ByReach(int state) =>
                    [.. Enumerable.Range(0, size).OrderByDescending(j => oracle.D[j, j] * Math.Pow(oracle.EigenVectors[state, j], 2))];
                Dense Expected(int state, int mode, int body) => oracle.EigenVectors.Column(mode).ToColumnMatrix()
                    .KroneckerProduct(Dense.Build.Dense(2, 1, (i, _) => i == body ? 1 : 0)).Stack(Dense.Build.Dense(1, 1))
                    * (Math.Sign(oracle.EigenVectors[state, mode]) / Math.Sqrt(oracle.D[mode, mode]));

                int first = ByReach(0)[0], second = ByReach(1).First(mode => mode != first);
                AssertClose(Expected(0, first, body: 0), directions[0].Read(lane), Within<T>(1e-8, 1e-3));
                AssertClose(Expected(0, first, body: 1), directions[1].Read(lane), Within<T>(1e-8, 1e-3));
                AssertClose(Expected(1, second, body: 0), directions[2].Read(lane), Within<T>(1e-8, 1e-3));
                AssertClose(
                    (0.5 * directions[0].Read(lane)) - (2 * directions[2].Read(lane)), directions[4].Read(lane), Within<T>(1e-12, 1e-5));
                Assert.Equal([false, false, false, true, false], isMissing.Select(mask => Lane.Holds(mask, lane)));
                Assert.Equal(0, directions[3].Read(lane).FrobeniusNorm());
            }
        }
    }
}
