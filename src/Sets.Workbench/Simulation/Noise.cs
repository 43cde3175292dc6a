namespace Sets.Workbench;

/// <summary>The seeded randomness of a simulated robot: how its plant differs from the model, and what its sensors get wrong.</summary>
/// <param name="seed">The same seed gives the same run.</param>
/// <param name="sensorScale">Multiplies every sensor's noise; 0 is perfect sensors.</param>
/// <param name="parameterError">The share by which each of the plant's constants is off.</param>
public sealed class Noise(int seed, double sensorScale, double parameterError)
{
    private readonly Random _random = new(seed);

    public double Uniform(double low, double high) => low + ((high - low) * _random.NextDouble());

    /// <summary>A measurement of a value, with a normal error of the given standard deviation.</summary>
    public double Measure(double value, double deviation) =>
        value + (sensorScale * deviation * Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Uniform(0, Math.Tau)));

    /// <summary>The plant's value of one of the model's constants: off by the whole error, up or down.</summary>
    public double Perturb(double nominal) => nominal * (1 + (_random.Next(2) == 0 ? parameterError : -parameterError));
}
