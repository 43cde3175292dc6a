using Sets.Ros;

namespace Sets.Onboard.Tests.Parsers;

/// <summary>What a faulty publisher or a damaged bag does to a message.</summary>
internal static class Wire
{
    private static readonly double[] Extremes =
    [
        0, -0.0, -1, 1e-40, 1e-6, 0.36, Math.PI, 1e4, 1e7, -1e12, 1e12, 2e12, float.MaxValue, double.MaxValue,
        double.NaN, double.PositiveInfinity, double.NegativeInfinity,
    ];

    extension(Random random)
    {
        public bool OneIn(int count) => random.Next(count) == 0;

        public double Between(double least, double most) => least + ((most - least) * random.NextDouble());

        public T Pick<T>(params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

        /// <summary>A usual number, or once in some times one that is not.</summary>
        public double Mostly(double usual, int times = 30) => random.OneIn(times) ? random.Pick<double>(Extremes) : usual;

        /// <summary>The frame of the odometry, or now and then another.</summary>
        public string Frame(int times = 10) => random.OneIn(times) ? random.Pick("", "base_link", "/map", "nowhere", new('f', 256)) : "map";

        /// <summary>The message as it is read from its bytes, which one time in four are damaged.</summary>
        /// <exception cref="BadInputException">They are no such message any more.</exception>
        public T Carry<T>(T message)
            where T : IMessage
        {
            byte[] bytes = Cdr.Serialize(message);
            return (T)Cdr.Deserialize(message.MessageType, random.OneIn(4) ? Fuzz.Damage(random, bytes) : bytes);
        }
    }
}
