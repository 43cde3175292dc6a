using System.Reflection;
using Serilog;

namespace Sets.Ros;

/// <summary>The way to the ros2_dotnet transport. Only a build that found ros2_dotnet has it, so it is reached by name.</summary>
internal static class RclPlugin
{
    public static bool IsBuilt => Transport is not null;

    private static Type? Transport => Type.GetType("Sets.Ros.Rcl.RclTransport, Sets.Ros.Rcl");

    /// <exception cref="BadInputException">The transport, or a library that it needs, is missing.</exception>
    public static ITransport Connect(NodeName name, ILogger log)
    {
        Type transport = Transport ?? throw new BadInputException(
            "This build has no rcl transport. Source a workspace that holds ros2_dotnet and run colcon build again, or use transport:=dds");
        ConstructorInfo constructor = transport.GetConstructors()[0];
        return (ITransport)constructor.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, [name, log], culture: null);
    }
}
