using System.Collections.Concurrent;
using System.Globalization;

namespace Sets.Onboard.Tests.Invariants;

/// <summary>The gate's invariants as properties. tests/evaluate/gate sets the two variables, to run many more cases.</summary>
public class InvariantTests
{
    private static readonly int First = Setting("SETS_GATE_FIRST", 0), Count = Setting("SETS_GATE_CASES", 400);

    [Fact]
    public void No_random_case_breaks_an_invariant()
    {
        var all = new ConcurrentBag<(int Seed, string? Verdict, Outset Outset, double Travelled, bool HasEscaped, long Late)>();
        Parallel.For(First, First + Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var one = new RandomCase(seed);
            all.Add((seed, one.Run(), one.Outset, one.Travelled, one.HasEscaped, one.MissedDeadlines));
        });

        foreach (var kind in all.GroupBy(one => one.Outset).OrderBy(kind => kind.Key))
        {
            TestContext.Current.SendDiagnosticMessage(
                $"{kind.Key}: {kind.Count()} cases, {kind.Count(one => one.Verdict is not null)} broken, "
                + $"{kind.Count(one => one.HasEscaped)} escaped, {kind.Average(one => one.Travelled):F2} m a case, "
                + $"{kind.Sum(one => one.Late)} late searches");
        }

        string[] broken =
            [.. all.Where(one => one.Verdict is not null).OrderBy(one => one.Seed)
                .Select(one => $"seed {one.Seed}, {one.Outset}: {one.Verdict}")];
        Assert.True(broken.Length == 0, string.Join("\n", broken.Take(40)));

        // A vehicle that never moved would break nothing.
        Assert.True(Count < 100 || all.Where(one => one.Outset == Outset.Clear).Average(one => one.Travelled) > 0.4);
        Assert.True(Count < 100 || (all.Count(one => one.HasEscaped) > Count / 20 && all.Sum(one => one.Late) > Count));
    }

    [Fact]
    public void The_judge_fails_the_driver_alone()
    {
        string?[] verdicts = [.. Enumerable.Range(0, 60).Select(seed => new RandomCase(seed).Run(isAssisted: false))];
        Assert.Contains("the vehicle enters an occupied cell", verdicts);
        Assert.Contains("the vehicle enters unknown ground", verdicts);
        Assert.Contains("the vehicle goes deeper into an occupied cell", verdicts);
    }

    [Theory]
    [InlineData(0.21, 0, 0.2, 0, "m/s where")]
    [InlineData(-0.01, 0, 0.2, 0, "m/s where")]
    [InlineData(0.01, 0.3, 0, 0.3, "m/s where")]
    [InlineData(0, 1e-9, 0, 0, "rad/s where")]
    [InlineData(9, 0, 9, 0, "out of range")]
    public void The_judge_fails_a_command_beyond_the_driver(double speed, double turn, double askedSpeed, double askedTurn, string verdict)
    {
        Machine machine = Enumerable.Range(0, 100).Select(seed => new Machine(new Random(seed)))
            .First(one => one is { Acceleration: 0, Deceleration: 0, Angular: 0, Reverse: > 0, Gains: [0, 0, 0, 0] });
        var judge = new Judge(new Ground(new Random(0)), machine, unknownIsHazard: false);
        judge.Hear(new(speed, turn), new(askedSpeed, askedTurn), 0.1);
        Assert.Contains(verdict, judge.Verdict);
    }

    private static int Setting(string name, int fallback) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
