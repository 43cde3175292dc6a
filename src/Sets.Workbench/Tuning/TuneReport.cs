using System.Globalization;

namespace Sets.Workbench;

/// <summary>A study as a page: the confirmation, each parameter's effect, the ranking and the tuned file.</summary>
internal sealed class TuneReport(Study study, Verdict verdict)
{
    private const int MostRows = 50, MostDots = 2000;

    private bool HasMissions => study.Cases[0] is ScenarioCase;

    public void Write(string path, JsonObject summary, string tunedFile)
    {
        var page = new Page($"{study.Kind.Name}: tuning", verdict.Conclusion, summary);
        string seeds = $"Seeds {study.FreshSeeds[0]} to {study.FreshSeeds[^1]}, which the search did not see.";
        IBlock[] confirmation = [Table("The start and the winner", [verdict.Start, verdict.Winner]), RunByRun()];
        page.Add("Confirmation", seeds, study.Cases.Count > 1 ? [.. confirmation, CaseByCase()] : confirmation);
        page.Add(
            "Each parameter", "A dot is a candidate, on the search's seeds. The other parameters vary too.", study.Ranges.Select(Effect));
        page.Add("Ranking", $"By violations, and then by value, on seeds 1 to {study.Seeds[^1]}.", Table(
            verdict.Ranking.Count > MostRows ? $"The best {MostRows} of {verdict.Ranking.Count}" : "Every candidate",
            [.. verdict.Ranking.Where((standing, rank) => rank < MostRows || standing.Candidate == Candidate.Start)]));
        page.Add("Result", "", new Listing("The tuned parameter file", tunedFile));
        page.Write(path);
    }

    private string NameOf(Standing standing) => standing.Candidate == Candidate.Start ? "start"
        : $"rank {verdict.Ranking.TakeWhile(other => other.Candidate != standing.Candidate).Count() + 1}";

    private TextTable Table(string title, Standing[] standings) => new(
        title,
        ["", .. study.Ranges.Select(range => range.Name), "violations", "value", "finished", "longest search / deadline"],
        standings.Select(one => (object?[])[NameOf(one), .. study.ValuesOf(one.Candidate), .. Scores(one)]))
    {
        Highlight = Array.FindIndex(standings, one => one.Candidate == verdict.Chosen.Candidate),
    };

    private object?[] Scores(Standing one) => one.Refusal is { } refusal ? [null, null, null, $"refused: {refusal}"]
        : [one.Violations, one.Value, HasMissions ? $"{one.Finished} of {one.Runs.Count}" : null, Math.Round(one.DeadlineShare, 2)];

    private LineChart RunByRun()
    {
        Series Dots(string name, Standing standing) => new(
            name, [.. Json.Spaced(standing.Runs.Count, MostDots).Select(run => (run + 1.0, standing.Runs[run].Value))], SeriesStyle.Dots);
        return new("Run by run", new Axis("run"), new Axis("value"), [Dots("winner", verdict.Winner), Dots("start", verdict.Start)]);
    }

    private TextTable CaseByCase()
    {
        Standing On(Standing all, int index) => all with { Runs = [.. all.Runs.Where((_, run) => run % study.Cases.Count == index)] };
        object?[] Row(string name, Standing start, Standing winner) =>
            [name, start.Violations, winner.Violations, start.Value, winner.Value];
        return new(
            HasMissions ? "By scenario" : "By bag",
            ["", "start's violations", "winner's violations", "start's value", "winner's value"],
            study.Cases.Select((one, index) => Row(one.Name, On(verdict.Start, index), On(verdict.Winner, index))));
    }

    private LineChart Effect(ParameterRange range, int index)
    {
        Standing[] run = [.. verdict.Ranking.Where(standing => standing.Refusal is null)];
        string ValueOf(Standing standing) => study.ValuesOf(standing.Candidate).ElementAt(index);
        List<string> names = range.Choices.Any() ? [.. range.Choices.Union(run.Select(ValueOf))] : [];
        double Across(Standing one) =>
            names.Count > 0 ? names.IndexOf(ValueOf(one)) : double.Parse(ValueOf(one), CultureInfo.InvariantCulture);
        Series Dots(string name, Func<Standing, bool> isOne) =>
            new(name, [.. run.Where(isOne).Take(MostDots).Select(one => (Across(one), one.Value))], SeriesStyle.Dots);
        return new LineChart(range.Name, new Axis("", range.IsLog) { Categories = names }, new Axis("value"),
        [
            Dots("no violation", one => one.Violations == 0),
            Dots("with violations", one => one.Violations > 0),
            Dots("winner", one => one.Candidate == verdict.Winner.Candidate),
            Dots("start", one => one.Candidate == Candidate.Start),
        ]);
    }
}
