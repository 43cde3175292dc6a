using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>The tables that the wind model is fitted to, as loggers and spreadsheets save them.</summary>
public class FlightCsvTests
{
    private const string Header = "t,pn,pe,pd,u,v,w,phi,theta,psi,p,q,r,thrust,tau_x,tau_y,tau_z";
    private const string Values = "1,2,-3,0,0,0,0.25,0,0,0,0,0,6,0,0,1e-3", Row = $"0.5,{Values}";
    private const string Body = $"{Row}\n0.51,{Values}\n0.52,{Values}\n", Clean = $"{Header}\n{Body}";

    private static readonly FanArray Fans = new([new AirColumn(1, 2, 0.5, 7)]);

    private readonly List<string> _warnings = [];

    public static TheoryData<string> Dialects =>
    [
        Clean.Replace(',', ';').Replace('.', ','),
        Clean.Replace(',', ';').Replace("0.25", "0,25"),
        Clean.Replace(',', '\t'),
        Clean.Replace(",", "   "),
        Clean.Replace(",", " | "),
        $"\"{Clean.TrimEnd().Replace(",", "\", \"").Replace("\n", "\"\n\"").Replace('.', ',')}\"",
        Clean.ToUpperInvariant().Replace('_', ' '),
        Clean.Replace("-3", "\u22123"),
        Clean.Replace("\n", ",\n \n,,,\n"),
        $"sep=,\n\"Flight 7; t, in wind\n\n{Clean}End of log\n",
        $"# {Header}\n# 100 Hz, 3, rows\n{Body}",
        $"{Header}\n{Row}\n{Clean.Replace($"{Row}\n", "")}",
        $"T,p (hPa),u_max,note,{Header}\n{string.Concat(Body.Split('\n')[..^1].Select(row => $"20,990,1,\"a, \"\"b\"\"\nc\",{row}\n"))}",
        Timed("t_ms", "500", "510", "520"),
        Timed("Time [µs]", "500000", "510000", "520000"),
        Clean.Replace("phi", "phi (deg)").Replace("0.25", $"{double.RadiansToDegrees(0.25)}"),
        $"{Header}\ns,m,m,cm,m/s,m/s,m/s,rad,rad,rad,rad/s,rad/s,rad/s,N,Nm,N·m,N m\n{Body.Replace(",-3,", ",-300,")}",
    ];

    public static TheoryData<string, string> Faults => new()
    {
        { "", "run.csv:1: the file is empty" },
        { Body, "no row names the columns" },
        { Header, "no row of numbers" },
        { "title\nt,x,y\n0,0,0", "run.csv:2: there is no column 'pn'" },
        { $"u,{Header}\n1,{Row}", "columns 1 and 6 are both u" },
        { $"{Header}\n{Row}\n0.6,1,2", "run.csv:3: this row has 3 values" },
        { $"{Header}\n\n{Row}x", "run.csv:3: tau_z is not a finite number, but '1e-3x'" },
        { Clean.Replace('.', ','), "run.csv:2: this row has 19 values, but there are 17 columns. If its commas are decimal marks" },
        { Clean.Replace(',', '\t').Replace("\t6\t", "\t6,000\t"), "run.csv:2: thrust is '6,000', which may be thousands" },
        { Clean + Body.Replace(',', ';'), "run.csv:5: this row's values are not plain numbers under the header's separator" },
        { Clean.Replace("0.51", "\"0.51"), "run.csv:3: a quotation mark" },
        { Clean.Replace("1e-3", ""), "run.csv:2: tau_z has no value" },
        { Clean.Replace("pd", "pd (ft)"), "pd is in 'ft'" },
        { Clean.Replace("0.25", "14"), "run.csv:2: phi is 14, too large for radians" },
        { Timed("t", "500", "510", "520"), "name it t_ms" },
        { Timed("t", "0", "1000", "2000"), "name it t_ms" },
        { Timed("t", "0.52", "0.51", "0.5"), "run backward" },
        { Timed("t", "1", "1", "1"), "too few digits" },
    };

    [Theory]
    [MemberData(nameof(Dialects))]
    public void Any_dialect_gives_the_clean_rows(string text)
    {
        Assert.Equal(Numbers(Clean), Numbers(text));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("000", "microseconds")]
    [InlineData("000000", "nanoseconds")]
    public void A_clock_that_cannot_be_in_seconds_is_read_in_its_own_unit(string zeros, string unit)
    {
        FlightRow[] rows = Read(Timed("timestamp", [.. ((string[])["500", "510", "520"]).Select(ms => $"1700000000{ms}{zeros}")]));
        Assert.Equal(0.52, rows[^1].Time, tolerance: 1e-6);
        Assert.Contains(unit, Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    public void A_row_with_a_missing_value_is_a_gap_and_is_named(string blank)
    {
        FlightRow[] rows = Read(Clean.Replace("0.51,1,", $"0.51,{blank},"));
        Assert.Equal([(0.5, false), (0.52, true)], rows.Select(row => (row.Time, row.FollowsGap)));
        Assert.StartsWith("run.csv:3: pn has no value", Assert.Single(_warnings));
    }

    [Theory]
    [InlineData($"{Header}\n{Row}\n", 7)]
    [InlineData($"note,\"fan_speed\", {Header}\r\n\r\nfirst,-2, {Row}", -2)]
    public void The_fan_speed_of_a_row_is_its_own_or_else_that_of_the_columns(string text, double fanSpeed)
    {
        FlightRow row = Assert.Single(Read(text));
        Assert.Equal((0.5, -3, fanSpeed), (row.Time, row.State[RigidBody.Down], row.FanSpeed));
        Assert.Equal([6, 0, 0, 0.001], row.Input);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_table_is_refused_for_its_true_cause(string text, string cause) => Refusal.Says(() => Read(text), cause);

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void No_run_file_crashes_the_reader() => Fuzz.Text<BadInputException>(
        [Clean], [",", ";", "\"", "\n", "NaN", "fan_speed", "(ms)"], text => _ = FlightCsv.Parse(text, "run.csv", Fans, _ => { }).Count());

    private static string Timed(string heading, params string[] times) =>
        $"{heading}{Header[1..]}\n{string.Concat(times.Select(time => $"{time},{Values}\n"))}";

    private FlightRow[] Read(string text) => [.. FlightCsv.Parse(text, "run.csv", Fans, _warnings.Add)];

    private double[] Numbers(string text) =>
        [.. Read(text).SelectMany(row => (double[])[row.Time, .. row.State, .. row.Input, row.FanSpeed]).Select(x => Math.Round(x, 12))];
}
