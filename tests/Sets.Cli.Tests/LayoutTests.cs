using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Sets.Cli.Tests;

/// <summary>The layout of docs/architecture.md.</summary>
public class LayoutTests
{
    private static readonly string[] Layers = ["Planning", "World", "Ros", "Onboard", "Workbench", "Nodes", "Robots", "Cli"];

    /// <summary>Each robot's folder, and what would name it.</summary>
    private static readonly Dictionary<string, string> Robots = new()
    {
        ["Tracked"] = @"Tracked[A-Z.;]|tracked[ _](vehicle|controller)",
        ["Quadrotor"] = "[Qq]uadrotor",
        ["Glider"] = "[Gg]lider",
        ["Spacecraft"] = "[Ss]pacecraft",
        ["DoubleIntegrator"] = "[Dd]ouble[ _]?[Ii]ntegrator",
    };

    [Fact]
    public void Each_project_uses_only_those_above_it()
    {
        Assert.All(Layers, (layer, index) => Assert.Empty(Used(layer).Except(Layers[..index])));
        Assert.DoesNotContain("Planning", Used("Ros"));
        Assert.Contains("Onboard", Used("Robots"));
    }

    [Fact]
    public void The_robots_see_no_internals_of_any_project() => Assert.All(Layers, layer => Assert.DoesNotContain(
        "Sets.Robots", Load(layer).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName)));

    [Fact]
    public void Nothing_outside_a_robots_folder_names_it_but_the_list() => Assert.Empty(
        from file in Sources()
        from robot in Robots
        where !file.Path.StartsWith($"Sets.Robots/{robot.Key}/", StringComparison.Ordinal) && file.Path != "Sets.Cli/BuiltIn.cs"
        where Regex.IsMatch(file.Text, robot.Value)
        select $"{file.Path} names {robot.Key}");

    [Fact]
    public void Nothing_is_cast_down_to_a_robots_type()
    {
        Type[] own = [.. Load("Robots").GetTypes().Where(type => type.BaseType?.Assembly.GetName().Name is ['S', 'e', 't', 's', '.', ..])];
        string names = string.Join('|', own.Select(type => type.Name));
        Assert.Contains("TrackedSnapshot", names);
        Assert.Empty(Sources().Where(file => Regex.IsMatch(file.Text, $@"(?<![\w>])\(({names})\??\)\w|\b(is|as) (not )?({names})\b(?!\.)"))
            .Select(file => file.Path));
    }

    private static Assembly Load(string layer) => Assembly.Load($"Sets.{layer}");

    private static IEnumerable<string> Used(string layer) => Load(layer).GetReferencedAssemblies()
        .Select(reference => reference.Name!.Split('.')).Where(parts => parts is ["Sets", _]).Select(parts => parts[1]);

    private static IEnumerable<(string Path, string Text)> Sources() => Directory
        .EnumerateFiles(Checkout.File("src"), "*", SearchOption.AllDirectories)
        .Where(path => Path.GetExtension(path) is ".cs" or ".js")
        .Select(path => (Path.GetRelativePath(Checkout.File("src"), path), File.ReadAllText(path)));
}
