using Microsoft.CodeAnalysis;

namespace Sets.MessageGenerator;

/// <summary>Turns each <c>PACKAGE/FOLDER/*.msg</c>, <c>*.srv</c> and <c>*.action</c> among a project's additional files into C#.</summary>
[Generator]
internal sealed class MessageGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context.AdditionalTextsProvider
            .Where(file => Path.GetExtension(file.Path) is ".msg" or ".srv" or ".action")
            .Select((file, cancel) => (file.Path, Text: file.GetText(cancel)?.ToString() ?? ""));

        context.RegisterSourceOutput(files.Collect(), (output, all) =>
        {
            List<Definition> messages = [.. all.SelectMany(file => Parse(output, file.Path, file.Text))];
            messages.Sort((a, b) => string.CompareOrdinal(a.FullName, b.FullName));
            messages.ForEach(message => output.AddSource($"{message.Package}.{message.Name}.g.cs", SourceWriter.Message(message)));
            foreach (Definition goal in messages.Where(m => m.Folder == "action" && m.Name.EndsWith("_Goal", StringComparison.Ordinal)))
            {
                string action = goal.Name[..^"_Goal".Length];
                output.AddSource($"{goal.Package}.{action}.g.cs", SourceWriter.Action(goal.Package, action));
            }

            output.AddSource("MessageType.g.cs", SourceWriter.Catalogue(messages));
        });
    }

    private static Definition[] Parse(SourceProductionContext output, string path, string text)
    {
        try
        {
            return DefinitionParser.Parse(
                Path.GetFileName(Path.GetDirectoryName(Path.GetDirectoryName(path)))!, Path.GetFileName(path), text);
        }
        catch (FormatException error)
        {
            const DiagnosticSeverity Error = DiagnosticSeverity.Error;
            output.ReportDiagnostic(Diagnostic.Create("SETS001", "Messages", $"{path}: {error.Message}", Error, Error, true, 0));
            return [];
        }
    }
}
