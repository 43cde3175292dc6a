using Sets.Ros;

namespace Sets.Onboard.Tests.Injection;

/// <summary>What a contact says of the node.</summary>
/// <param name="Account">The reason, with its numbers.</param>
internal sealed record Verdict(bool IsPastAnyStop, string Account);

/// <summary>
/// Judges each contact of the true robot. It was past any stop if no word of the hazard had reached the node, or if no stop within the
/// robot's physical limits, with no margin and no reserve, was clear from the true state at the end of the node's promised reaction.
/// </summary>
/// <param name="latency">Seconds from a decision until the robot acts on it.</param>
/// <param name="beat">The most seconds from the arrival of a hazard until that decision.</param>
internal sealed class ContactJudge(Body body, Physics physics, double latency, double beat)
{
    private readonly List<Word> _words = [];
    private readonly HashSet<Hazard> _heard = [], _touched = [];
    private readonly List<(RosTime Time, double[] State, Place[] Bodies)> _history = [];

    /// <param name="course">The trajectory that the robot has at that moment. It is read only if there is a contact.</param>
    public void Hear(IEnumerable<Hazard> hazards, RosTime now, IEnumerable<(RosTime Time, Place[] Bodies)> course) =>
        _words.AddRange(hazards.Where(_heard.Add).Select(hazard => new Word(hazard, now, course)));

    /// <summary>Takes the true state, and judges each hazard that is touched for the first time.</summary>
    public Verdict[] Watch(RosTime now, double[] state, Place[] bodies, Hazard[] hazards)
    {
        _history.Add((now, state, bodies));
        return [.. hazards.Where(hazard => Gap(hazard, bodies, now) < 0 && _touched.Add(hazard)).Select(hazard => Judge(hazard, now))];
    }

    private double Gap(Hazard hazard, Place[] bodies, RosTime time) => bodies.Min(at => hazard.Gap(body, at, time));

    private bool Crosses(Word word, Hazard hazard) => word.Course.Any(at => at.Time >= word.Time && Gap(hazard, at.Bodies, at.Time) < 0);

    private Verdict Judge(Hazard hit, RosTime now)
    {
        Verdict Say(bool isPast, string why) =>
            new(isPast, $"at {now}, a {hit.GetType().Name}, {(isPast ? "past any stop" : "AVOIDABLE")}: {why}");

        if (_words.Find(word => word.Hazard == hit) is not { } first)
        {
            return Say(true, "no word of it had arrived");
        }

        // A node that had a clear way past this hazard had no need to stop until another closed that way.
        Word cause = _words.FindLast(word =>
            word.Time > first.Time && now - word.Time > latency + beat && Crosses(word, word.Hazard) && !Crosses(word, hit)) ?? first;
        (double spare, string account) = BestStop(cause, latency + beat, hit, now);
        double atOnce = BestStop(cause, latency, hit, now).Spare;
        return Say(
            spare < 0,
            $"word {(cause == first ? "" : $"of a {cause.Hazard.GetType().Name} on its way past ")}came {now - cause.Time:F2} s before. "
            + $"After {latency + beat:F2} s {account}; with no wait for the beat, {atOnce:+0.000;-0.000} m");
    }

    /// <summary>The metres by which the best stop is clear of all that was known, or minus those that it travels after touching.</summary>
    private (double Spare, string Account) BestStop(Word word, double reaction, Hazard hit, RosTime contact)
    {
        (RosTime time, double[] state, Place[] bodies) = _history.FindLast(moment => moment.Time - word.Time <= reaction + 1e-6);
        Hazard[] known =
            [hit, .. _words.Where(old => old.Time <= word.Time && Gap(old.Hazard, bodies, time) >= 0).Select(old => old.Hazard)];
        double Spare(Manoeuvre stop)
        {
            // An obstacle may drift into a robot that has come to rest.
            List<(double Seconds, Place[] Bodies)> path = [.. stop.Path];
            path.AddRange(stop.EndsAtRest && contact - time > path[^1].Seconds ? [(contact - time, path[^1].Bodies)] : []);
            double[] gaps = [.. path.Select(point => known.Min(hazard => Gap(hazard, point.Bodies, time + point.Seconds)))];
            Place[] rest = [.. path.SkipWhile((_, i) => gaps[i] >= 0).Select(point => point.Bodies[0])];
            return Math.Min(gaps.Min(), rest.Length == 0 ? double.MaxValue : -rest.Zip(rest.Skip(1), (a, b) => a.Distance(b)).Sum());
        }

        (string name, double spare) = physics.Stops(state, bodies).Select(stop => (stop.Name, Spare(stop))).MaxBy(stop => stop.Item2);
        double gap = Gap(hit, bodies, time);
        return (spare, $"it was {gap:F3} m away at {physics.Speed(state):F2} m/s, and {name} spares {spare:+0.000;-0.000} m");
    }

    /// <summary>The first that the node was told of a hazard.</summary>
    private sealed record Word(Hazard Hazard, RosTime Time, IEnumerable<(RosTime Time, Place[] Bodies)> Course);
}
