using Sets.Robots.Aircraft;
using Sets.Robots.Quadrotor;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>The wind model's file, and the run files that it is fitted to.</summary>
public class WindFileTests
{
    private const string Header = "t,pn,pe,pd,u,v,w,phi,theta,psi,p,q,r,thrust,tau_x,tau_y,tau_z";
    private const string Row = "0.5,1,2,-3,0,0,0,0,0,0,0,0,0,6,0,0,1e-3";

    private static readonly string Good = WindFile.ToText(WindFile.Load(""), ["a note\nof two lines"]);
    private static readonly FanArray Fans = new([new AirColumn(1, 2, 0.5, 7)]);

    [Theory]
    [InlineData(-6)]
    [InlineData(10)]
    public void The_shipped_model_explains_a_flight_at_a_fan_setting_that_it_was_not_fitted_on(double fanSetting)
    {
        using NodeSetup setup = NodeRig.SetUp("quadrotor");
        Airframe airframe = ((QuadrotorRobot)setup.Robot).Settings.Airframe;
        WindSample[] samples = [.. FlightLog.Samples(airframe, CalibrationFlight.Fly(airframe, 5, fanSetting, 20, new Noise(7, 1, 0)))];
        Assert.InRange(WindTrainer.Error(WindFile.Load(""), samples).Force, 0, WindTrainer.Error(null, samples).Force / 4);
    }

    [Fact]
    public void A_model_reads_back_as_it_was_written_however_it_is_spaced()
    {
        WindModel read = WindFile.Parse(Good.Replace(", ", " ,  ").ReplaceLineEndings("\r\n"), "wind.yaml");
        Assert.Equal(WindFile.Load("").Layers, read.Layers);
        Assert.Equal((-8, 12), read.FanRange);
    }

    [Theory]
    [InlineData("sets_wind_model", "something_else", "not a wind model")]
    [InlineData("version: 1", "version: 2", "has version 2")]
    [InlineData("[-8, 12]", "[-8, 13]", "checksum does not match")]
    [InlineData("[-8, 12]", "[2, 12]", "fan_range")]
    [InlineData("layer2:\n  - [", "layer2:\n  - [1, ", "layer2[0]")]
    [InlineData("layer2:\n", "layer2:\n  - [1]\n", "a list of 8 rows")]
    [InlineData("[-8, 12]", "[.nan, 12]", "fan_range")]
    [InlineData("layer3", "layer4", "layer3")]
    public void A_damaged_model_is_refused(string old, string replacement, string cause)
    {
        string message = Assert.Throws<BadInputException>(() => WindFile.Parse(Good.Replace(old, replacement), "wind.yaml")).Message;
        Assert.Contains("wind.yaml", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_model_cut_anywhere_is_refused()
    {
        for (int length = 0; length < Good.Length - 1; length += 13)
        {
            Assert.Throws<BadInputException>(() => WindFile.Parse(Good[..length], "wind.yaml"));
        }
    }

    [Theory]
    [InlineData($"{Header}\n{Row}\n", 7)]
    [InlineData($"note,\"fan_speed\", {Header}\r\n\r\nfirst,-2, {Row}", -2)]
    public void The_fan_speed_of_a_row_is_its_own_or_else_that_of_the_columns(string text, double fanSpeed)
    {
        FlightRow row = Assert.Single(FlightCsv.Parse(text, "run.csv", Fans));
        Assert.Equal((0.5, -3, fanSpeed), (row.Time, row.State[RigidBody.Down], row.FanSpeed));
        Assert.Equal([6, 0, 0, 0.001], row.Input);
    }

    [Theory]
    [InlineData("t,x,y\n0,0,0", "no column 'pn'")]
    [InlineData($"{Header}\n{Row}\n0.6,1,2", "run.csv:3")]
    [InlineData($"{Header}\n{Row}x", "tau_z is not a finite number")]
    public void A_bad_run_file_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => FlightCsv.Parse(text, "run.csv", Fans).Count()).Message);

    [Fact]
    [Trait("Kind", "Fuzz")]
    public void No_run_file_crashes_the_reader() => Fuzz.Text<BadInputException>(
        [$"{Header}\n{Row}\n{Row}\n"], [",", "\"", "\n", "NaN", "fan_speed"], text => _ = FlightCsv.Parse(text, "run.csv", Fans).Count());
}
