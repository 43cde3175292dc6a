using System.Text.RegularExpressions;
using Sets.Robots.Quadrotor;

namespace Sets.Onboard.Tests;

[Trait("Kind", "Fuzz")]
public sealed class FuzzTests
{
    [Fact]
    public void A_wind_model_is_refused_or_can_be_written_and_read_again()
    {
        // Without its checksum, which is optional, a damaged number is not caught at the door. Short numbers leave more to the syntax.
        string signed = WindFile.ToText(WindFile.Load("") with { Layers = [.. WindFile.Load("").Layers.Select(Rounded)] }, ["a note"]);
        string[] words = ["[", "]", ", ", "\n", "  - ", ": ", "#", "&a ", "*a", ".nan", "1e999", "1e-320", "-", "layer2", "version", "\""];

        Fuzz.Text<BadInputException>([signed, Regex.Replace(signed, "checksum.*\n", "")], words, text =>
        {
            WindModel model = WindFile.Parse(text, "fuzz.yaml");
            Assert.All(model.Layers, layer => Assert.True(Array.TrueForAll(layer, double.IsFinite)));
            Assert.Null(Record.Exception(() => WindFile.Parse(WindFile.ToText(model, []), "written.yaml")));
        });

        static double[] Rounded(double[] layer) => [.. layer.Select(weight => Math.Round(3 * weight))];
    }
}
