using Microsoft.CodeAnalysis;

namespace Sets.MessageGenerator;

/// <summary>Turns each <c>PACKAGE/msg/*.msg</c> and <c>PACKAGE/srv/*.srv</c> among a project's additional files into C#.</summary>
[Generator]
internal sealed class MessageGenerator : IIncrementalGenerator
{
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context.AdditionalTextsProvider
            .Where(file => Path.GetExtension(file.Path) is ".msg" or ".srv")
            .Select((file, cancel) => (file.Path, Text: file.GetText(cancel)?.ToString() ?? ""));

        context.RegisterSourceOutput(files.Collect(), (output, all) =>
        {
            List<Definition> messages = [.. all.SelectMany(file => Parse(output, file.Path, file.Text))];
            messages.Sort((a, b) => string.CompareOrdinal(a.FullName, b.FullName));
            messages.ForEach(message => output.AddSource($"{message.Package}.{message.Name}.g.cs", SourceWriter.Message(message)));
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
