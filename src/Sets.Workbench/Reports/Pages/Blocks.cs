namespace Sets.Workbench;

/// <summary>A table as wide as the page. A cell is a number, or anything else as its text.</summary>
internal sealed record TextTable(string Title, IReadOnlyList<string> Columns, IEnumerable<IEnumerable<object?>> Rows, string Note = "")
    : IBlock
{
    /// <summary>The row that stands out, if any.</summary>
    public int? Highlight { get; init; }

    public JsonObject ToJson() => new()
    {
        ["kind"] = "table",
        ["title"] = Title,
        ["note"] = Note,
        ["highlight"] = Highlight,
        ["columns"] = Json.List(Columns, name => name),
        ["rows"] = Json.List(Rows, row => Json.List(row, Cell)),
    };

    private static JsonNode? Cell(object? value) => value switch
    {
        double real => Json.Number(real),
        int whole => whole,
        long whole => whole,
        _ => value?.ToString(),
    };
}

/// <summary>A grid of numbers from −1 to 1, as colours.</summary>
/// <param name="Title">The heading.</param>
/// <param name="Rows">The rows' names.</param>
/// <param name="Columns">Each column's heading, a number, and its entries.</param>
/// <param name="Note">How to read it.</param>
internal sealed record Heatmap(string Title, IEnumerable<string> Rows, IEnumerable<(double Heading, double[] Entries)> Columns, string Note)
    : IBlock
{
    public JsonObject ToJson() => new()
    {
        ["kind"] = "heatmap",
        ["title"] = Title,
        ["note"] = Note,
        ["rows"] = Json.List(Rows, name => name),
        ["headings"] = Json.List(Columns, column => Json.Number(column.Heading)),
        ["columns"] = Json.List(Columns, column => Json.List(column.Entries, entry => Json.Thousandths(Math.Round(entry, 2)))),
    };
}

/// <summary>Text to copy, such as a parameter file. A long one starts folded.</summary>
internal sealed record Listing(string Title, string Text) : IBlock
{
    public JsonObject ToJson() => new() { ["kind"] = "listing", ["title"] = Title, ["text"] = Text };
}
