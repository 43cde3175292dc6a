using System.Runtime.InteropServices;

namespace Sets.Ros.Bags;

/// <summary>A private temporary folder. It may hold gigabytes, so a signal that ends the process deletes it too.</summary>
internal sealed class ScratchFolder : IDisposable
{
    private static readonly PosixSignal[] Endings = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];

    private readonly string _path = Directory.CreateTempSubdirectory("sets-bag-").FullName;
    private readonly PosixSignalRegistration[] _signals;

    public ScratchFolder() => _signals = [.. Endings.Select(ending => PosixSignalRegistration.Create(ending, _ => Delete()))];

    public string this[string name] => Path.Join(_path, name);

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        Delete();
    }

    /// <summary>A file that is open stays readable, so a replay still ends in good order.</summary>
    private void Delete()
    {
        try
        {
            Directory.Delete(_path, recursive: true);
        }
        catch (IOException)
        {
            // A signal came first.
        }
    }
}
