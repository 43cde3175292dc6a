using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using ROS2;

namespace Sets.Ros.Rcl;

/// <summary>Any of our messages, as rcldotnet wants a message to be. It finds the two static methods by their names.</summary>
[SuppressMessage("Style", "IDE1006", Justification = "The names are rcldotnet's.")]
internal sealed class Envelope<T> : IRosMessage
    where T : IMessage, new()
{
    public static NativeType Type => field ??= new NativeType(MessageType.Of<T>().Name);

    public byte[] Cdr { get; set; } = [];

    public static nint __GetTypeSupport() => Type.TypeSupport;

    public static SafeHandle __CreateMessageHandle() => Type.Create();

    public void __ReadFromHandle(nint messageHandle) => Cdr = Type.Read(messageHandle);

    public void __WriteToHandle(nint messageHandle) => Type.Write(messageHandle, Cdr);
}
