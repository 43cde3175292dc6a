using Sets.Ros.SetsMsgs;

namespace Sets.Onboard;

/// <summary>The <c>targets</c> topic. A list with a bad entry is refused whole.</summary>
internal sealed class TargetInput(NodeInputs inputs, int most)
{
    private readonly Feed<Framed<Point[]>> _feed = inputs.Lasting<TargetArray, Framed<Point[]>>("targets", (message, _) =>
        Report<Point>.Of(message.Header.FrameId, "positions", message.Positions, most, (field, at) =>
            BadInputException.ThrowIfNotFinite(field, at.X, at.Y, at.Z)).Whole());

    /// <summary>Null if none have come, or they cannot be placed.</summary>
    public Point[]? Read(Moment now) => _feed.Optional(now.Time, now.Faults, 0) is { } targets && now.Frame is { } frame
        ? now.Needs(inputs.Frames.Place(frame, targets, now.Time, now.Faults) is { } placed
            ? Array.ConvertAll(targets.Value.Value, point => placed.Apply(point))
            : null)
        : null;
}
