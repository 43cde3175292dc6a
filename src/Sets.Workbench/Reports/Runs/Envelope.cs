namespace Sets.Workbench;

/// <summary>A figure over time, in bounded room. Each bucket of samples keeps its lowest and its highest, so no spike is lost.</summary>
internal sealed class Envelope
{
    private const int MostBuckets = 800;

    private List<Bucket> _buckets = [];
    private long _samplesABucket = 1, _inLast;

    public IReadOnlyList<(double X, double Y)> Points =>
        [.. _buckets.SelectMany(bucket => new[] { bucket.Low, bucket.High }.Distinct().Order())];

    /// <summary>Whether the figure has ever changed.</summary>
    public bool Varies => _buckets.Exists(bucket => bucket.Low.Y != _buckets[0].High.Y || bucket.High.Y != _buckets[0].High.Y);

    public void Add(double time, double value)
    {
        if (!double.IsFinite(value))
        {
            return;
        }

        var sample = new Bucket((time, value), (time, value));
        if (_buckets.Count > 0 && _inLast < _samplesABucket)
        {
            _buckets[^1] = _buckets[^1].With(sample);
            _inLast = _inLast + 1;
            return;
        }

        if (_buckets.Count == MostBuckets)
        {
            _buckets = [.. _buckets.Chunk(2).Select(pair => pair[0].With(pair[1]))];
            _samplesABucket = 2 * _samplesABucket;
        }

        _buckets.Add(sample);
        _inLast = 1;
    }

    private readonly record struct Bucket((double X, double Y) Low, (double X, double Y) High)
    {
        public Bucket With(Bucket later) => new(later.Low.Y < Low.Y ? later.Low : Low, later.High.Y >= High.Y ? later.High : High);
    }
}
