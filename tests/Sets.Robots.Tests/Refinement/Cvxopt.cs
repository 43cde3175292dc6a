using System.Text.Json;
using Sets.Planning.Refinement;

namespace Sets.Robots.Tests.Refinement;

/// <summary>Debian's python3-cvxopt, a solver that shares nothing with ours.</summary>
internal static class Cvxopt
{
    public static Optimum[] Solve(params IEnumerable<StagedProgram> programs)
    {
        using var folder = new TempFolder();
        string file = folder.Write("programs.json", JsonSerializer.Serialize(programs.Select(Describe)));
        string script = Checkout.File("tests/Sets.Robots.Tests/Refinement/solve_staged.py");
        return JsonSerializer.Deserialize<Optimum[]>(Command.Run("/usr/bin/python3", script, file).Succeeded())!;
    }

    private static object Describe(StagedProgram program) => new
    {
        program.States,
        program.Inputs,
        program.Smoothness,
        Stages = Enumerable.Range(0, program.Stages).Select(k => new
        {
            Dynamics = program.Dynamics[k].ToArray(),
            Curvature = program.Curvature[k].ToArray(),
            Slope = program.Slope[k].ToArray(),
            Constraints = Enumerable.Range(0, program.Constraints)
                .Select(index => new { Normal = Normal(program, k, index), Room = program.Room[k][index] })
                .Where(constraint => double.IsFinite(constraint.Room)),
        }),
    };

    private static double[] Normal(StagedProgram program, int stage, int index) => index >= 2 * program.Size
        ? program.Normals.Row(stage, index - (2 * program.Size)).ToArray()
        : [.. Enumerable.Range(0, program.Size).Select(i => i == index ? 1.0 : i == index - program.Size ? -1 : 0)];

    internal sealed record Optimum(double Objective, double[] Point);
}
