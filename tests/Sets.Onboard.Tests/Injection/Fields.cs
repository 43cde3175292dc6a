using System.Runtime.CompilerServices;
using Sets.Ros;
using Sets.Ros.StdMsgs;

namespace Sets.Onboard.Tests.Injection;

/// <summary>Reads or changes every real number and every header of any message.</summary>
internal sealed class Fields(Func<string, double, double> onReal, Action<Header> onHeader) : IFieldVisitor
{
    /// <summary>The name of a field that is NaN or infinite, or null.</summary>
    public static string? NotFinite(IMessage message)
    {
        string? found = null;
        EachReal(message, (name, value) => ((found ??= double.IsFinite(value) ? null : name), value).value);
        return found;
    }

    /// <summary>Whether none of its numbers has been spoilt.</summary>
    public static bool IsSane(IMessage message)
    {
        bool isSane = true;
        EachReal(message, (_, value) => ((isSane &= Math.Abs(value) < 1e12), value).value);
        return isSane;
    }

    /// <summary>Replaces one number, chosen at random. Covariances, which nothing reads, are left out.</summary>
    public static void Spoil(IMessage message, Random random, double replacement)
    {
        int count = 0;
        EachReal(message, (name, value) => ((count += name == "covariance" ? 0 : 1), value).value);
        int left = random.Next(count);
        EachReal(message, (name, value) => name != "covariance" && left-- == 0 ? replacement : value);
    }

    public static void EachHeader(IMessage message, Action<Header> visit) => message.Visit(new Fields((_, value) => value, visit));

    public static IMessage Copy(IMessage message) => Cdr.Deserialize(message.MessageType, Cdr.Serialize(message));

    public void Value<T>(Field field, ref T value)
        where T : unmanaged
    {
        if (value is double wide)
        {
            Unsafe.As<T, double>(ref value) = onReal(field.Name, wide);
        }
        else if (value is float narrow)
        {
            Unsafe.As<T, float>(ref value) = (float)onReal(field.Name, narrow);
        }
    }

    public void Values<T>(Field field, ref T[] values)
        where T : unmanaged
    {
        for (int i = 0; i < values.Length && field.Kind is FieldKind.Float32 or FieldKind.Float64; i++)
        {
            Value(field, ref values[i]);
        }
    }

    public void Text(Field field, ref string value)
    {
    }

    public void Texts(Field field, ref string[] values)
    {
    }

    public void Message<T>(Field field, ref T value)
        where T : class, IMessage
    {
        if (value is Header header)
        {
            onHeader(header);
        }

        value.Visit(this);
    }

    public void Messages<T>(Field field, ref T[] values)
        where T : class, IMessage => Array.ForEach(values, value => value.Visit(this));

    private static void EachReal(IMessage message, Func<string, double, double> change) => message.Visit(new Fields(change, _ => { }));
}
