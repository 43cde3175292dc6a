namespace Sets.Testing;

internal static class Kinds
{
    public static RobotKind Named(string name) => Cli.BuiltIn.Robots.Single(kind => kind.Name == name);

    public static Declarations Defaults(string name) => new(new Ros.ParameterSet(new Ros.NodeName(name), Named(name).Defaults));
}
