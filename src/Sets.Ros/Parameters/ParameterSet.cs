using System.Collections;
using Serilog;
using Values = System.Collections.Immutable.ImmutableDictionary<Sets.Ros.Parameter, object>;

namespace Sets.Ros;

/// <summary>
/// A node's parameters. A change is checked and accepted whole, on any thread, and comes into force when the node's loop calls
/// <see cref="ApplyChanges"/>, so a search never sees half of one. <see cref="ParameterDeclarations"/> has the ways to declare.
/// </summary>
internal sealed class ParameterSet
{
    public const string QosOverrides = "qos_overrides.";

    private readonly Lock _gate = new();
    private readonly ILookup<string, Assignment> _assignments;
    private readonly SortedDictionary<string, Parameter> _declared = new(StringComparer.Ordinal);
    private readonly List<Func<string?>> _rules = [];
    private volatile Values _inForce = Values.Empty;
    private Values _accepted = Values.Empty;
    private Values? _proposed;

    /// <param name="sources">From the lowest layer, the built-in defaults, to the highest.</param>
    public ParameterSet(NodeName node, params IEnumerable<ParameterSource> sources)
    {
        Node = node;
        _assignments = sources.SelectMany(source => source.For(node)).ToLookup(assignment => assignment.Name);
    }

    /// <summary>Raised with the parameters of each accepted change, on the thread that made it.</summary>
    public event Action<IReadOnlyList<(Parameter Parameter, object Value)>>? Changed;

    public NodeName Node { get; }

    /// <summary>Every parameter with its newest accepted value, sorted by name.</summary>
    public IReadOnlyList<(Parameter Parameter, object Value)> All
    {
        get
        {
            lock (_gate)
            {
                return [.. _declared.Values.Select(parameter => (parameter, _accepted[parameter]))];
            }
        }
    }

    /// <summary>Adds a parameter. Declaring a name again gives the first declaration, so two parts of a node can share one.</summary>
    public Parameter<T> Add<T>(Parameter<T> parameter, object? fallback)
        where T : notnull
    {
        lock (_gate)
        {
            if (_declared.TryGetValue(parameter.Name, out Parameter? first))
            {
                return (Parameter<T>)first;
            }

            Assignment? last = _assignments[parameter.Name].LastOrDefault();
            parameter.IsAssigned = last is not null;
            object value = last is not null ? parameter.Read(last.Value, last.Folder)
                : fallback ?? throw new BadInputException($"{parameter.Name} has no default, and needs a value: {parameter.Description}");
            _declared.Add(parameter.Name, parameter);
            _accepted = _accepted.Add(parameter, value);
            _inForce = _inForce.Add(parameter, value);
            return parameter;
        }
    }

    /// <summary>
    /// Adds a rule over several parameters, which is checked now and on every change. It returns null, or returns or throws (as a
    /// <see cref="BadInputException"/>) the problem. While it runs, and only for it, <c>Value</c> gives the proposed values.
    /// </summary>
    public void Require(Func<string?> problem)
    {
        lock (_gate)
        {
            Check(_accepted, [problem]);
            _rules.Add(problem);
        }
    }

    /// <summary>
    /// Call once all are declared. Refuses a name that none has. A name in a wildcard section that is like none of ours may be
    /// another node's, so it only gets a warning. So does a list that may have been meant with decimal commas.
    /// </summary>
    public void RefuseUnknown(ILogger log)
    {
        string[] names = [.. All.Select(entry => entry.Parameter.Name)];
        foreach (Assignment unknown in _assignments.Where(group => !names.Contains(group.Key)).Select(group => group.Last()))
        {
            if (
                unknown.Value is YamlScalar { Text: "" }
                && names.Any(name => name.StartsWith(unknown.Name + ".", StringComparison.Ordinal)))
            {
                // A group with all its lines commented out.
                continue;
            }

            (string? nearest, bool isSlip) = Spelling.Nearest(unknown.Name, names);
            string problem = $"{Node} has no parameter {unknown.Name}. The nearest is {nearest}";
            bool isInOurGroup = names.Any(name => name.Split('.')[0] == unknown.Name.Split('.')[0]);
            bool isRosOwn =
                unknown.Name.StartsWith(QosOverrides, StringComparison.Ordinal) || unknown.Name == "start_type_description_service";
            if (!isRosOwn && !unknown.IsRecorded && (!unknown.IsShared || isSlip || isInOurGroup))
            {
                throw unknown.Place.Error(problem);
            }

            log.Warning("{Place:l}: ignored: {Problem:l}", unknown.Place.ToString(), problem);
        }

        foreach ((Parameter parameter, _) in All)
        {
            if (_assignments[parameter.Name].LastOrDefault() is { } last && parameter.DoubtAbout(last.Value) is { } doubt)
            {
                log.Warning("{Place:l}: {Doubt:l}. It is read as two", last.Place.ToString(), doubt);
            }
        }
    }

    /// <summary>Accepts all the changes and returns null, or accepts none and returns the reason.</summary>
    public string? TrySet(params IEnumerable<(string Name, YamlNode Value)> changes)
    {
        List<(Parameter Parameter, object Value)> read;
        lock (_gate)
        {
            try
            {
                read = [.. changes.Select(change => ReadChange(change.Name, change.Value))];
                Values next = _accepted.SetItems(read.Select(change => KeyValuePair.Create(change.Parameter, change.Value)));
                Check(next, _rules);
                _accepted = read.All(change => IsCurrent(change.Parameter, change.Value)) ? _accepted : next;
            }
            catch (BadInputException refusal)
            {
                return refusal.Message;
            }
        }

        Changed?.Invoke(read);
        return null;
    }

    /// <summary>
    /// Brings the accepted changes into force, and says whether there were any. Call it between two searches. It does not wait while
    /// another thread checks a change: the next call will do.
    /// </summary>
    public bool ApplyChanges()
    {
        if (!_gate.TryEnter())
        {
            return false;
        }

        try
        {
            bool changed = _accepted != _inForce && _accepted.Any(entry => !ReferenceEquals(entry.Value, _inForce[entry.Key]));
            _inForce = _accepted;
            return changed;
        }
        finally
        {
            _gate.Exit();
        }
    }

    public object ValueOf(Parameter parameter) => ((_gate.IsHeldByCurrentThread ? _proposed : null) ?? _inForce)[parameter];

    private (Parameter, object) ReadChange(string name, YamlNode value)
    {
        if (!_declared.TryGetValue(name, out Parameter? parameter))
        {
            string shown = name[..Math.Min(name.Length, InputLimits.NameLength)];
            throw new BadInputException($"{Node} has no parameter {shown}. The nearest is {Spelling.Nearest(shown, _declared.Keys).Name}");
        }

        // Setting a fixed parameter to the value that it has is no change, and lets ros2 param load take a whole dump.
        object read = parameter.Read(value, folder: null);
        return parameter.Access == ParameterAccess.Changeable || IsCurrent(parameter, read) ? (parameter, read)
            : parameter.Access == ParameterAccess.Path
                ? throw new BadInputException($"{name} names a file, so it can only be set at the start")
            : throw new BadInputException($"{name} is read-only: it can only be set at the start");
    }

    private bool IsCurrent(Parameter parameter, object value) =>
        StructuralComparisons.StructuralEqualityComparer.Equals(_accepted[parameter], value);

    private void Check(Values values, List<Func<string?>> against)
    {
        _proposed = values;
        try
        {
            string? problem = against.Select(rule => rule()).FirstOrDefault(found => found is not null);
            BadInputException.ThrowIf(problem is not null, problem!);
        }
        finally
        {
            _proposed = null;
        }
    }
}
