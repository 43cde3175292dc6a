using System.Globalization;
using Sets.Ros.RclInterfaces;
using static Sets.Ros.RclInterfaces.ParameterType;

namespace Sets.Ros;

/// <summary>Parameters to and from the messages of <c>rcl_interfaces</c>.</summary>
internal static class ParameterMessages
{
    public static ParameterValue ToMessage(object? value) => value switch
    {
        null => new() { Type = PARAMETER_NOT_SET },
        bool flag => new() { Type = PARAMETER_BOOL, BoolValue = flag },
        int or long => new() { Type = PARAMETER_INTEGER, IntegerValue = Convert.ToInt64(value, CultureInfo.InvariantCulture) },
        double real => new() { Type = PARAMETER_DOUBLE, DoubleValue = real },
        double[] reals => new() { Type = PARAMETER_DOUBLE_ARRAY, DoubleArrayValue = reals },
        string[] texts => new() { Type = PARAMETER_STRING_ARRAY, StringArrayValue = texts },
        Enum member => ToMessage(ParameterDeclarations.Spelling(member)),
        _ => new() { Type = PARAMETER_STRING, StringValue = (string)value },
    };

    /// <summary>A value as it would stand in a file, so that a service takes and refuses exactly what a file does.</summary>
    /// <exception cref="BadInputException">The value is unset or too long.</exception>
    public static YamlNode ToYaml(string name, ParameterValue value)
    {
        YamlNode Node(object item) => item switch
        {
            Array { Length: > InputLimits.ListLength } =>
                throw new BadInputException($"{name} is past the limit of {InputLimits.ListLength} values"),
            Array list => new YamlList(default, [.. list.Cast<object>().Select(Node)]),
            _ => new YamlScalar(default, Convert.ToString(item, CultureInfo.InvariantCulture)!),
        };

        return Node(value.Type switch
        {
            PARAMETER_BOOL => value.BoolValue,
            PARAMETER_INTEGER => value.IntegerValue,
            PARAMETER_DOUBLE => value.DoubleValue,
            PARAMETER_STRING => value.StringValue,
            PARAMETER_BYTE_ARRAY => value.ByteArrayValue,
            PARAMETER_BOOL_ARRAY => value.BoolArrayValue,
            PARAMETER_INTEGER_ARRAY => value.IntegerArrayValue,
            PARAMETER_DOUBLE_ARRAY => value.DoubleArrayValue,
            PARAMETER_STRING_ARRAY => value.StringArrayValue,
            _ => throw new BadInputException($"{name} needs a value, and cannot be deleted"),
        });
    }

    public static ParameterDescriptor Describe(Parameter parameter, object value)
    {
        var descriptor = new ParameterDescriptor
        {
            Name = parameter.Name,
            Type = ToMessage(value).Type,
            Description = parameter.Description,
            AdditionalConstraints = parameter.Constraint,
            ReadOnly = parameter.Access != ParameterAccess.Changeable,
        };
        if (parameter.Range is not { } range)
        {
            return descriptor;
        }

        // ROS's ranges include their ends and are for single numbers, so the rest is said in words.
        descriptor.FloatingPointRange = value is double ? [new(range.Min, range.Max, 0)] : [];
        descriptor.IntegerRange = value is int or long ? [new((long)range.Min, (long)range.Max, 1)] : [];
        if (range.ExcludesMin || value is Array)
        {
            descriptor.AdditionalConstraints = $"{parameter.Constraint}, {(value is Array ? "each " : "")}{range}".TrimStart(',', ' ');
        }

        return descriptor;
    }
}
