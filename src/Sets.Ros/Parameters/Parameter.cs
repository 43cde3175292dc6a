namespace Sets.Ros;

/// <summary>How a parameter may change once the node runs.</summary>
internal enum ParameterAccess
{
    Changeable,
    ReadOnly,

    /// <summary>It names a file, so nobody on the network may set it.</summary>
    Path,
}

/// <summary>A declared parameter, whatever its type.</summary>
internal abstract class Parameter
{
    public required string Name { get; init; }

    public required string Description { get; init; }

    public required ParameterAccess Access { get; init; }

    /// <summary>The limits on a number, or on each number of a list.</summary>
    public Interval? Range { get; init; }

    /// <summary>Any other limit, in words.</summary>
    public string Constraint { get; init; } = "";

    /// <summary>Whether a file, an argument or a service gave the value, the built-in file included.</summary>
    public bool IsAssigned { get; set; }

    /// <summary>Checks a value and returns it in the parameter's own type.</summary>
    /// <param name="folder">What a path is relative to.</param>
    public abstract object Read(YamlNode value, string? folder);

    /// <summary>What is unclear about a list that it would also take with decimal commas; null for any other value.</summary>
    public string? DoubtAbout(YamlNode value)
    {
        if (value is not YamlList { OtherReading: { } other })
        {
            return null;
        }

        try
        {
            Read(new YamlList(value.Place, other.Items), null);
            return DecimalCommas.Problem(Name, other.Example);
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}

internal sealed class Parameter<T>(ParameterSet owner, Func<YamlNode, string?, T> read) : Parameter
    where T : notnull
{
    /// <summary>The value in force. It changes only in <see cref="ParameterSet.ApplyChanges"/>. Leave an array as it is.</summary>
    public T Value => (T)owner.ValueOf(this);

    public override object Read(YamlNode value, string? folder) => read(value, folder);
}
