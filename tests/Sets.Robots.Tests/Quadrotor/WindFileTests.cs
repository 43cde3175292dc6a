using Sets.Robots.Quadrotor;

namespace Sets.Robots.Tests.Quadrotor;

/// <summary>The wind model's file.</summary>
public class WindFileTests
{
    private static readonly string Good = WindFile.ToText(WindFile.Load(""), ["a note\nof two lines"]);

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
}
