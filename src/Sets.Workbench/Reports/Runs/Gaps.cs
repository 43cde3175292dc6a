namespace Sets.Workbench;

/// <summary>The stretches of a run in which a transform was lost, so that only the odometry says where the robot went.</summary>
internal sealed class Gaps
{
    private const int MostGaps = 150;

    private readonly Track _places = new(100_000);
    private readonly List<(double Start, double End)> _stretches = [];
    private bool _isOpen;

    /// <param name="time">On the page.</param>
    /// <param name="place">Where the robot is, if a transform is lost now; otherwise null.</param>
    public void Add(double time, PlanarPose? place)
    {
        if (place is { } at && (_isOpen || _stretches.Count < MostGaps))
        {
            _places.Offer(time, () => Json.Line([(at.X, at.Y)], 1), pin: !_isOpen);
            if (!_isOpen)
            {
                _stretches.Add((time, time));
            }

            _stretches[^1] = (_stretches[^1].Start, time);
            _isOpen = true;
        }
        else
        {
            _isOpen = false;
        }
    }

    public JsonObject ToJson() => new()
    {
        ["stretches"] = Json.List(_stretches, gap => new JsonArray(Json.Thousandths(gap.Start), Json.Thousandths(gap.End))),
        ["places"] = _places.ToJson(),
    };
}
