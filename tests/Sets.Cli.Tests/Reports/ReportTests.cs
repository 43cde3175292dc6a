using System.Globalization;
using System.Text.Json.Nodes;

namespace Sets.Cli.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "<img src=x onerror=\"document.title='run'\"><!--<script>&amp;'`${x}` é";

    private static readonly string[] ShortDrive = ["-p", "sim.duration:=4", "-p", "planner.max_simulations:=150"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_simulation_shows_its_map_and_the_slider_jumps_to_each_intervention()
    {
        SetsProgram.Run(["sim", "tracked_vehicle", .. ShortDrive, "--csv", _folder["plain.csv"]]);
        SetsProgram.Run(["sim", "tracked_vehicle", .. ShortDrive, "--csv", _folder["watched.csv"], "--report", _folder["run.html"]]);
        JsonNode seen = Browser.Ask(
            """
            const opened = texts('#clock')[0];
            const look = () => ['robot', 'plan', 'tree path'].map(role => shape(`.ground .${role}`)).concat(texts('#search'));
            slide(3);
            const late = look();
            slide(0.2);
            const early = look(), visited = [], next = page.getElementById('next');
            for (slide(0); !next.disabled; visited.push(texts('#clock')[0])) next.click();
            return { opened, early, late, visited, listed: texts('.events time'), why: texts('.events span'), titles: texts('figcaption'),
              states: texts('.heatmap th[scope=row]'), maps: all('.ground image').length, path: shape('.ground .path'), overflow };
            """,
            1280,
            _folder["run.html"] + "#t=1.5")[0];

        Assert.Equal(File.ReadAllText(_folder["plain.csv"]), File.ReadAllText(_folder["watched.csv"]));
        Assert.Equal(("1.50 s", 2, 0), ((string)seen["opened"]!, (int)seen["maps"]!, (int)seen["overflow"]!));
        Assert.NotEmpty((string)seen["path"]!);
        Assert.All(seen.Texts("early").Zip(seen.Texts("late")), pair => Assert.True(pair.First.Length > 0 && pair.First != pair.Second));
        Assert.Contains(seen.Texts("why"), why => why.StartsWith("overrode the driver", StringComparison.Ordinal));
        Assert.Equal(seen.Texts("listed"), seen.Texts("visited"));
        Assert.Equal(["x", "y", "yaw", "v", "omega"], seen.Texts("states"));
        Assert.Superset(
            new HashSet<string>
            {
                "The Gramian's spectrum", "Value against simulations", "Confidence by depth", "Clearance round the footprint",
                "Speed: driver against output", "Planning time against the deadline",
            },
            seen.Texts("titles").ToHashSet());
    }

    [Fact]
    public void A_lidar_run_shows_the_returns_and_the_grid_of_the_time_shown()
    {
        SetsProgram.Run(["sim", "tracked_vehicle", .. ShortDrive, "-p", "hazards.sources:=[map, scan]", "--report", _folder["run.html"]]);
        JsonNode seen = Browser.Ask(
            """
            const images = () => [...page.querySelector('.ground').querySelectorAll('image')].map(image => image.getAttribute('href'));
            const look = time => (slide(time), [shape('.ground .scan'), ...images()]);
            return { early: look(0.5), late: look(3), legend: texts('.map .legend li') };
            """,
            1280,
            _folder["run.html"])[0];

        // The returns, the map and the grid.
        Assert.Equal([false, true, false], seen.Texts("early").Zip(seen.Texts("late"), (early, late) => early == late));
        Assert.InRange(seen.Texts("late")[0].Count(letter => letter == 'M'), 200, 800);
        Assert.Contains("lidar returns", seen.Texts("legend"));
    }

    [Fact]
    public void Each_robot_has_its_own_charts_and_they_fit_a_phone()
    {
        (string Robot, string Chart, string[] More)[] robots =
        [
            ("quadrotor", "Distance to each target", []),
            ("spacecraft", "The target's direction", ["-p", "planner.max_simulations:=50"]),
            ("glider", "Energy", []),
            ("glider_benchmark", "Energy", ["-p", "planner.horizon:=3000"]),
            ("double_integrator", "Distance to the goal", ["-p", "planner.method:=mppi"]),
        ];
        JsonNode[] summaries =
        [
            .. robots.Select(one =>
                SetsProgram.Json([
                    "plan",
                    one.Robot,
                    "-p",
                    "planner.max_simulations:=30",
                    .. one.More,
                    "--report",
                    _folder[one.Robot + ".html"],
                ])),
        ];
        JsonNode[] pages = Browser.Ask(
            """
            const headingAt = share => (slide(share * page.getElementById('time').max), shape('.ground .heading'));
            return { overflow, plan: shape('.ground .plan'), heading: [0.3, 0.6, 0.9].map(headingAt).join(''),
              broken: /NaN|Infinity|undefined/.test(page.querySelector('main').outerHTML),
              drawn: all('.chart').filter(chart => chart.querySelector('.plot .stroke[d*=L]')).map(chart => chart.firstChild.textContent) };
            """,
            360,
            [.. robots.Select(one => _folder[one.Robot + ".html"])]);

        foreach (((string robot, string chart, _), JsonNode seen, JsonNode summary) in robots.Zip(pages, summaries))
        {
            Assert.Equal((robot, 0, false), (robot, (int)seen["overflow"]!, (bool)seen["broken"]!));
            Assert.Contains(chart, seen.Texts("drawn"));
            Assert.NotEmpty((string)seen["plan"]!);
            Assert.NotEmpty((string)seen["heading"]!);
            JsonArray blocks = Browser.DataOf(_folder[robot + ".html"])["run"]!["searches"]!["values"]![0]!["blocks"]!.AsArray();
            JsonNode values = blocks.Single(block => (string)block!["title"]! == "Value against simulations")!["series"]![0]!["y"]!;
            Assert.Equal((double)summary["value"]!, (double)values.AsArray()[^1]!, tolerance: 0.01);
        }
    }

    [Fact]
    public void Names_from_bags_and_files_stay_text()
    {
        string bag = _folder[Hostile], ending = "</script></title>" + Hostile;
        SetsProgram.Run("sim", "tracked_vehicle", "-p", "sim.duration:=1", "-p", "planner.max_simulations:=50", "--record", bag);
        SetsProgram.Run("replay", "tracked_vehicle", bag, "-p", $"frames.plan:=x{ending}", "--report", _folder["lost.html"]);
        SetsProgram.Run("replay", "tracked_vehicle", bag, "--report", _folder["replay.html"]).Succeeded();
        var made = new Page(ending, ending, new JsonObject { [ending] = ending });
        made.Add(
            ending,
            ending,
            new LineChart(ending, new Axis(ending) { Categories = [ending] }, new Axis(ending), [new Series(ending, [(0, 1)])], ending),
            new TextTable(ending, [ending], [[ending]]),
            new Heatmap(ending, [ending], [(1, [1])], ending),
            new Listing(ending, ending));
        made.Write(_folder["made.html"]);

        JsonNode[] pages = Browser.Ask(
            "return "
                + "{ title: page.title, body: texts('main')[0], status: texts('#status'), "
                + "elements: all('img, script').length, tree: shape('.tree path') };",
            800,
            _folder["made.html"],
            _folder["replay.html"],
            _folder["lost.html"]);

        Assert.All(pages, seen => Assert.Equal(2, (int)seen["elements"]!));
        Assert.Equal(ending, (string)pages[0]["title"]!);
        Assert.Equal(20, ((string)pages[0]["body"]!).Split(ending).Length - 1);
        Assert.Equal($"tracked_vehicle: replay of {Hostile}", (string)pages[1]["title"]!);
        Assert.NotEmpty((string)pages[1]["tree"]!);
        Assert.Contains(ending, (string)pages[2]["body"]!, StringComparison.Ordinal);
    }

    [Fact]
    public void Charts_place_their_points_and_leave_out_what_an_axis_cannot_show()
    {
        var page = new Page("charts", "", []);
        page.Add(
            "section",
            "",
            new LineChart(
                "log",
                new Axis("x", IsLog: true),
                new Axis("y"),
                [new Series("a", [(0, 5), (1, 0), (10, 1), (100, 2), (1000, double.NaN)])]),
            new LineChart("flat", new Axis("x"), new Axis("y", IsLog: true), [new Series("b", [(3, 7)]) { Spread = [(-1, 7)] }]),
            new LineChart("empty", new Axis("x"), new Axis("y"), []));
        page.Write(_folder["charts.html"]);

        JsonNode seen = Browser.Ask(
            """
            return { line: shape('.chart:first-child .plot .stroke').match(/[\d.]+ [\d.]+/g), charts: all('.plot .axes').length,
              broken: /NaN|Infinity|undefined/.test(page.querySelector('main').outerHTML) };
            """,
            1280,
            _folder["charts.html"])[0];

        double[][] points =
        [
            .. seen.Texts("line").Select(at => at.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)).ToArray()),
        ];
        Assert.Equal((3, 3, false), (points.Length, (int)seen["charts"]!, (bool)seen["broken"]!));
        Assert.Equal(points[1][0] - points[0][0], points[2][0] - points[1][0], tolerance: 0.2);
        Assert.True(points[0][1] > points[1][1] && points[1][1] > points[2][1], "larger values are higher");
    }

    [Fact]
    public void A_live_simulator_has_no_planner_to_report_on()
    {
        Command run = SetsProgram.Run("sim", "tracked_vehicle", "--live", "--report", _folder["live.html"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("--report needs the planner", run.Errors, StringComparison.Ordinal);
    }
}
