using System.Globalization;
using System.Text;

namespace Sets.Testing;

/// <summary>
/// Feeds a parser seeded mutations of good inputs. A case fails if it throws anything but the parser's own refusal, allocates
/// too much, or hangs. Give the test <c>[Trait("Kind", "Fuzz")]</c>, and <c>tests/fuzz</c> runs it at length.
/// </summary>
internal static class Fuzz
{
    /// <summary>Counts as a hang. It is no measure of speed.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly uint[] Extremes = [0, 1, 0x7f, 0xff, 0xffff, 0x100_0000, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff];

    private static int Cases => Setting("SETS_FUZZ_CASES", 2000);

    /// <param name="words">Pieces of the format's syntax, which are spliced in.</param>
    public static void Text<TRefusal>(IEnumerable<string> samples, IEnumerable<string> words, Action<string> parse)
        where TRefusal : Exception =>
        Bytes<TRefusal>(
            [.. samples.Select(Encoding.UTF8.GetBytes)], bytes =>
                parse(Encoding.UTF8.GetString(bytes)), [.. words.Select(Encoding.UTF8.GetBytes)]);

    /// <param name="samples">Inputs that the parser takes.</param>
    /// <param name="maxAllocation">The bytes that one case may allocate.</param>
    public static void Bytes<TRefusal>(byte[][] samples, Action<byte[]> parse, byte[][]? words = null, long maxAllocation = 32 << 20)
        where TRefusal : Exception
    {
        Array.ForEach(samples, parse);
        byte[] input = [];
        Run<TRefusal>(
            random => parse(input = Mutate(random, samples, words is { Length: > 0 } ? words : samples)),
            () => $", in base 64: {Convert.ToBase64String(input)}", maxAllocation);
    }

    /// <summary>For a property whose cases draw their own input. They may <see cref="Damage"/> it.</summary>
    public static void Drawn<TRefusal>(Action<Random> check)
        where TRefusal : Exception => Run<TRefusal>(check, () => "", 32 << 20);

    public static byte[] Damage(Random random, byte[] bytes) => Mutate(random, [bytes], [bytes]);

    private static void Run<TRefusal>(Action<Random> check, Func<string> input, long maxAllocation)
        where TRefusal : Exception
    {
        int seed = Setting("SETS_FUZZ_SEED", 1), cases = Cases, done = 0, refused = 0;
        string Case() => $"Case {done} of seed {seed}{input()}";

        void RunAll()
        {
            for (var random = new Random(seed); done < cases; done++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                Exception? error = Record.Exception(() => check(random));
                long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
                refused += error is null ? 0 : 1;
                if (error is not (null or TRefusal) || allocated > maxAllocation)
                {
                    Assert.Fail($"{Case()}\nAllocated {allocated} bytes\n{error}");
                }
            }
        }

        Task run = Task.Factory.StartNew(RunAll, TaskCreationOptions.LongRunning);
        for (int seen = -1; Task.WaitAny([run], Patience) < 0; seen = done)
        {
            Assert.True(done > seen, $"Hung. {Case()}");
        }

        run.GetAwaiter().GetResult();
        Assert.True(refused > 0, "No case was refused, so the mutations do not reach the parser");
        TestContext.Current.SendDiagnosticMessage($"{TestContext.Current.Test?.TestDisplayName}: {cases} cases, {refused} refused");
    }

    private static byte[] Mutate(Random random, byte[][] samples, byte[][] words)
    {
        List<byte> bytes = [.. samples[random.Next(samples.Length)]];
        for (int edits = 1 + random.Next(1 << random.Next(4)); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1), length = Math.Min(bytes.Count - at, 1 + random.Next(1 << random.Next(6)));
            byte[] other = samples[random.Next(samples.Length)];
            (int start, int removed, byte[] inserted) = random.Next(8) switch
            {
                0 => (at, 1, [(byte)random.Next(256)]),
                1 when length > 0 => (at, 1, [(byte)(bytes[at] ^ (1 << random.Next(8)))]),
                2 => (at & ~(random.Next(2) * 3), 4, BitConverter.GetBytes(Extremes[random.Next(Extremes.Length)])),
                3 => (at, length, []),
                4 => (at, 0, [.. Enumerable.Repeat(bytes.GetRange(at, length), 1 << random.Next(7)).SelectMany(piece => piece)]),
                5 => (at, bytes.Count, random.Next(2) == 0 ? [] : other[random.Next(other.Length + 1)..]),
                _ => (at, random.Next(2) * length, words[random.Next(words.Length)]),
            };
            bytes.RemoveRange(start, Math.Min(removed, bytes.Count - start));
            bytes.InsertRange(start, inserted);
        }

        return [.. bytes];
    }

    private static int Setting(string variable, int fallback) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : fallback;
}
