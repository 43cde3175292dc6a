using Sets.Planning.Refinement;

namespace Sets.Robots.Tests.Refinement;

public sealed class InteriorPointTests
{
    [Fact]
    public void Random_programmes_have_the_optimum_that_cvxopt_finds()
    {
        StagedProgram[] programs = [.. Enumerable.Range(0, 40).Select(RandomProgram)];
        int binding = 0;
        foreach ((StagedProgram program, Cvxopt.Optimum expected) in programs.Zip(Cvxopt.Solve(programs)))
        {
            var solver = new InteriorPoint(program);
            Assert.True(solver.Solve(default));
            Assert.Equal(expected.Objective, program.Objective(solver.Solution), 2e-5);
            for (int k = 0; k < program.Stages; k++)
            {
                for (int index = 0; index < program.Constraints; index++)
                {
                    double slack = program.Along(k, index, solver.Solution[k]) + program.Room[k][index];
                    Assert.True(slack > -1e-7);
                    binding += slack < 1e-5 && index >= 2 * program.Size ? 1 : 0;
                }

                // Without the smoothness cost the optimum need not be unique.
                for (int i = 0; i < program.Size && program.Smoothness > 0; i++)
                {
                    Assert.Equal(expected.Point[(k * program.Size) + i], solver.Solution[k][i], 3e-3);
                }
            }
        }

        Assert.True(binding > 20, $"Only {binding} planes bind, so the programmes do not test them.");
    }

    /// <summary>Unstable dynamics, costs of low rank, absent bounds, and stages left unused.</summary>
    private static StagedProgram RandomProgram(int seed)
    {
        var random = new Random(seed);
        int n = random.Next(1, 6), m = random.Next(1, 4), stages = random.Next(1, 13), planes = random.Next(4), size = n + m;
        var program =
            new StagedProgram(stages + 2, n, m, planes) { Stages = stages, Smoothness = seed % 3 == 0 ? 0 : 0.1 + random.NextDouble() };
        for (int k = 0; k < stages; k++)
        {
            Draw(n * size, 0.7).CopyTo(program.Dynamics[k]);
            Draw(size, 1).CopyTo(program.Slope[k]);
            Draw(planes * size, 1).CopyTo(program.Normals[k]);
            for (int rank = random.Next(size + 1); rank > 0; rank--)
            {
                double[] column = Draw(size, 1);
                for (int entry = 0; entry < size * size; entry++)
                {
                    program.Curvature[k][entry] += column[entry / size] * column[entry % size];
                }
            }

            for (int index = 0; index < program.Constraints; index++)
            {
                bool mayBeAbsent = index >= 2 * size || index % size < n;
                program.Room[k][index] = mayBeAbsent && random.Next(3) == 0 ? double.PositiveInfinity : 0.001 + random.NextDouble();
            }
        }

        return program;

        double[] Draw(int count, double most) => [.. Enumerable.Range(0, count).Select(_ => most * ((2 * random.NextDouble()) - 1))];
    }
}
