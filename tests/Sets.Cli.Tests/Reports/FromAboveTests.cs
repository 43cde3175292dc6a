using System.Text.Json.Nodes;
using Sets.Ros.Tf2Msgs;
using Sets.Workbench.Tests.Playback;

namespace Sets.Cli.Tests.Reports;

/// <summary>The view from above.</summary>
public sealed class FromAboveTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_robot_moves_on_while_tf_is_lost_and_the_gap_is_marked()
    {
        string[] pages =
        [
            Report("never", _ => false), Report("late", time => time > 1.5, "-p", "frames.plan:=map"),
            Report("lost", time => time is < 0.3 or > 1.7, "-p", "frames.timeout:=0.2"), Report("whole", _ => true),
        ];
        JsonNode[] seen = Browser.Ask(
            """
            const robotAt = time => (slide(time), shape('.ground .robot'));
            return { places: [0.7, 1, 1.3].map(robotAt), gap: /L/.test(shape('.ground .gap')), marks: all('.marks .gap').length,
              named: texts('.map .legend li').includes('tf lost: odometry alone') };
            """,
            1280,
            pages);

        Assert.All(seen, page => Assert.Equal(3, page.Texts("places").Distinct().Count()));
        Assert.Equal(
            [(true, 1, true), (true, 1, true), (true, 1, true), (false, 0, false)],
            seen.Select(page => ((bool)page["gap"]!, (int)page["marks"]!, (bool)page["named"]!)));
    }

    [Fact]
    public void It_has_a_heading_the_edge_of_the_map_and_zoom_and_zero_has_no_sign()
    {
        SetsProgram.Run(
            "plan", "tracked_vehicle", "-p", "sim.start:=[0, 0, 0.5]", "-p", "planner.max_simulations:=20",
            "--report", _folder["plan.html"]);
        var zeros = new Page("zeros", $"turned at {-0.001:F2} rad/s, not {-0.01:F2}", new JsonObject { ["clearance"] = -0.0 });
        zeros.Write(_folder["zeros.html"]);
        JsonNode[] seen = Browser.Ask(
            """
            if (page.title === 'zeros') return { words: texts('header p, dd') };
            const width = () => page.querySelector('.ground .edge').getBBox().width, press = name => all(`.zoom .${name}`)[0].click();
            const first = width(), after = name => (press(name), Math.round(100 * width() / first));
            return { zooms: ['in', 'in', 'out', 'reset'].map(after).map(String),
              turn: page.querySelector('.ground .heading').transform.baseVal[1].angle };
            """,
            1280,
            _folder["plan.html"],
            _folder["zeros.html"]);

        Assert.Equal(["200", "400", "200", "100"], seen[0].Texts("zooms"));
        Assert.Equal(-double.RadiansToDegrees(0.5), (double)seen[0]["turn"]!, tolerance: 0.1);
        Assert.Equal(["turned at 0.00 rad/s, not -0.01", "0m"], seen[1].Texts("words"));
    }

    private string Report(string name, Func<double, bool> hasTransform, params string[] more)
    {
        Ros.RosTime epoch = new FieldDrive().Epoch;
        var drive = new FieldDrive
        {
            Edit = (topic, message) =>
                topic != "/tf" || hasTransform((Ros.RosTime)((TFMessage)message).Transforms[0].Header.Stamp - epoch) ? message : null,
        };
        string page = _folder[$"{name}.html"];
        SetsProgram.Run(
            ["replay", "tracked_vehicle", drive.Write(_folder[name]), .. FieldDrive.Arguments.Split(' '), .. more, "--report", page]);
        return page;
    }
}
