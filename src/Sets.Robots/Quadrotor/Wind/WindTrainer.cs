namespace Sets.Robots.Quadrotor;

/// <summary>
/// Fits a <see cref="WindModel"/> by least squares, with Adam on mini-batches. The same samples and seed give the same model.
/// </summary>
internal sealed class WindTrainer
{
    private const int BatchSize = 32, FanFeature = 3;
    private const double FirstRate = 0.01;

    /// <summary>Networks this small often lose units early, so several are begun, and the best is finished.</summary>
    private const int Starts = 6;

    private static readonly int[] Widths = [.. WindModel.Widths];

    private readonly double[][] _layers, _gradients = Zeros(), _momenta = Zeros(), _energies = Zeros();
    private readonly double[][] _values = [.. Widths.Select(width => new double[width])],
        _errors = [.. Widths.Select(width => new double[width])];
    private readonly Random _random;

    private WindTrainer(int seed)
    {
        _random = new Random(seed);
        _layers = [.. Zeros().Select(layer => layer.Select(_ => _random.NextDouble() - 0.45).ToArray())];
    }

    /// <param name="samples">At least one.</param>
    /// <param name="airframe">Sets how a force weighs against a torque.</param>
    /// <param name="batches">The updates of the last stage.</param>
    /// <param name="seed">Seeds the first weights and the batches.</param>
    public static WindModel Fit(IReadOnlyList<WindSample> samples, Airframe airframe, int batches, int seed)
    {
        // Each feature is standardised. An error counts by the share of the airframe's authority that it would take.
        double[] means = [.. Enumerable.Range(0, WindModel.FeatureCount).Select(i => samples.Average(sample => sample.Features[i]))];
        double[] spreads =
        [.. means.Select((mean, i) => Math.Sqrt(samples.Average(sample => Math.Pow(sample.Features[i] - mean, 2)) + 0.01))];
        double force = airframe.Weight / 6, torque = Math.Max(airframe.MaxTiltTorque / 3, 1e-6);
        double[] units = [force / 2, force / 2, force, torque, torque, torque];
        WindSample[] scaled =
        [
            .. samples.Select(sample => new WindSample(
                [.. sample.Features.Select((value, i) => (value - means[i]) / spreads[i])],
                [.. sample.Loads.Zip(units, (load, unit) => load / unit)])),
        ];

        WindTrainer best = Enumerable.Range(0, Starts)
            .Select(start => new WindTrainer(unchecked((seed * Starts) + start)).Train(scaled, batches / Starts))
            .MinBy(trainer => scaled.Sum(trainer.Forward))!;
        double[][] layers = best.Train(scaled, batches)._layers;
        Unscale(layers, means, spreads, units);
        return new WindModel(
            layers, (Math.Round(Math.Min(samples.Min(FanSpeed), 0), 3), Math.Round(Math.Max(samples.Max(FanSpeed), 0), 3)));
    }

    /// <summary>The root mean square of what a model leaves unexplained, in newtons and newton metres. Null is no model at all.</summary>
    public static (double Force, double Torque) Error(WindModel? model, IReadOnlyList<WindSample> samples)
    {
        double[] squares = new double[2];
        Scalar[] outputs = new Scalar[WindModel.HiddenCount];
        foreach (WindSample sample in samples)
        {
            model?.Evaluate<Scalar>([.. sample.Features.Select(feature => (Scalar)feature), 0], outputs);
            for (int i = 0; i < WindModel.OutputCount; i++)
            {
                squares[i / 3] += Math.Pow(sample.Loads[i] - outputs[i].Value, 2) / samples.Count;
            }
        }

        return (Math.Sqrt(squares[0]), Math.Sqrt(squares[1]));
    }

    private static double FanSpeed(WindSample sample) => sample.Features[FanFeature];

    private static double[][] Zeros() => [.. Widths.Zip(Widths.Skip(1), (inputs, outputs) => new double[(inputs + 1) * outputs])];

    /// <summary>Folds the scaling into the first and last layers, so that the model works in SI units.</summary>
    private static void Unscale(double[][] layers, double[] means, double[] spreads, double[] units)
    {
        for (int row = 0; row < layers[0].Length; row += means.Length + 1)
        {
            for (int i = 0; i < means.Length; i++)
            {
                layers[0][row + i] /= spreads[i];
                layers[0][row + means.Length] -= layers[0][row + i] * means[i];
            }
        }

        layers[^1] = [.. layers[^1].Select((weight, i) => weight * units[i / (WindModel.HiddenCount + 1)])];
    }

    private WindTrainer Train(WindSample[] samples, int batches)
    {
        for (int batch = 0; batch < batches; batch++)
        {
            for (int i = 0; i < BatchSize; i++)
            {
                Forward(samples[_random.Next(samples.Length)]);
                Backward();
            }

            Descend(FirstRate * Math.Min((batch + 1) / 200.0, 1 - ((double)batch / batches)));
        }

        return this;
    }

    /// <returns>The squared error.</returns>
    private double Forward(WindSample sample)
    {
        sample.Features.CopyTo(_values[0], 0);
        for (int layer = 0; layer < _layers.Length; layer++)
        {
            double[] weights = _layers[layer], inputs = _values[layer], outputs = _values[layer + 1];
            for (int unit = 0, row = 0; unit < outputs.Length; unit++, row += inputs.Length + 1)
            {
                double sum = weights[row + inputs.Length];
                for (int i = 0; i < inputs.Length; i++)
                {
                    sum += weights[row + i] * inputs[i];
                }

                outputs[unit] = layer == _layers.Length - 1 || sum > 0 ? sum : 0;
            }
        }

        double squared = 0;
        for (int i = 0; i < WindModel.OutputCount; i++)
        {
            _errors[^1][i] = _values[^1][i] - sample.Loads[i];
            squared += _errors[^1][i] * _errors[^1][i];
        }

        return squared;
    }

    private void Backward()
    {
        for (int layer = _layers.Length - 1; layer >= 0; layer--)
        {
            double[] weights = _layers[layer], gradient = _gradients[layer], inputs = _values[layer], blame = _errors[layer];
            Array.Clear(blame);
            for (int unit = 0, row = 0; row < weights.Length; unit++, row += inputs.Length + 1)
            {
                double error = layer == _layers.Length - 1 || _values[layer + 1][unit] > 0 ? _errors[layer + 1][unit] : 0;
                gradient[row + inputs.Length] += error;
                for (int i = 0; i < inputs.Length && error != 0; i++)
                {
                    gradient[row + i] += error * inputs[i];
                    blame[i] += error * weights[row + i];
                }
            }
        }
    }

    private void Descend(double rate)
    {
        for (int layer = 0; layer < _layers.Length; layer++)
        {
            double[] gradient = _gradients[layer], momentum = _momenta[layer], energy = _energies[layer];
            for (int i = 0; i < gradient.Length; i++)
            {
                // The small constants keep the averages of a dead unit from becoming subnormal, which is slow.
                momentum[i] = (0.9 * momentum[i]) + (0.1 * gradient[i]) + 1e-30;
                energy[i] = (0.99 * energy[i]) + (0.01 * gradient[i] * gradient[i]) + 1e-16;
                _layers[layer][i] -= rate * momentum[i] / Math.Sqrt(energy[i]);
                gradient[i] = 0;
            }
        }
    }
}
