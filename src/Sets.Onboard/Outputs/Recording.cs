using Sets.Ros.Bags;

namespace Sets.Onboard;

/// <summary>Records the node that a setup makes. Make this before the node, and dispose it after.</summary>
internal sealed class Recording : IDisposable
{
    /// <summary>A copy of the parameters for people, beside the bag's file.</summary>
    public const string ParametersName = "parameters.yaml";

    private readonly NodeSetup _setup;
    private readonly string _folder;
    private readonly Recorder _recorder;

    private Recording(NodeSetup setup, string folder)
    {
        BagWriter.CheckFree(folder);
        _setup = setup;
        _folder = folder;
        _recorder = new Recorder(setup.Log);
        Func<ITransport, ITransport> inner = setup.Wrap;
        setup.Wrap = transport => new RecordingTransport(inner(transport), _recorder);
    }

    /// <summary>Null if there is no folder.</summary>
    /// <exception cref="BadInputException">The folder is in use.</exception>
    public static Recording? Of(NodeSetup setup, string? folder) => folder is null ? null : new Recording(setup, folder);

    /// <summary>
    /// Call once the node stands: every parameter is declared by then, and a run that is refused has left no folder behind.
    /// </summary>
    public void Start()
    {
        var node = RecordedNode.Of(_setup);
        BagWriter Open()
        {
            var bag = new BagWriter(_folder);
            bag.AddNote(RecordedNode.NoteName, node.ToNote());
            return bag;
        }

        if (_recorder.Start(Open))
        {
            WriteCopy(node);
        }
    }

    public void Dispose() => _recorder.Dispose();

    private void WriteCopy(RecordedNode node)
    {
        try
        {
            WholeFile.Write(Path.Join(_folder, ParametersName), file =>
                file.Write(
                    $"# A copy of the parameters in the bag. To replay with changes, give this file to --params-file.\n{node.Parameters}"));
        }
        catch (BadInputException refusal)
        {
            _setup.Log.Warning("{Problem:l}", refusal.Message);
        }
    }
}
