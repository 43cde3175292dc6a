using System.Text.Json;
using Sets.Ros.Bags.Mcap;

namespace Sets.Ros.Bags;

/// <summary>A topic as it is recorded.</summary>
/// <param name="Offered">The QoS of its publishers, which <c>ros2 bag play</c> offers again.</param>
internal sealed record RecordedTopic(string Name, MessageType Type, IReadOnlyList<Qos> Offered);

/// <summary>Writes a rosbag2 folder: one MCAP file, and metadata.yaml once that is finished.</summary>
internal sealed class BagWriter : IDisposable
{
    /// <summary>Humble's, which every later rosbag2 reads too.</summary>
    private const int MetadataVersion = 5;

    private readonly string _folder, _fileName;
    private readonly Stream _file;
    private readonly McapWriter _mcap;
    private readonly Dictionary<RecordedTopic, ushort> _channels = [];

    /// <param name="folder">New or empty.</param>
    /// <param name="create">Makes the file at a path, in place of the file system.</param>
    /// <exception cref="BadInputException">The folder is in use, or cannot be written.</exception>
    public BagWriter(string folder, Func<string, Stream>? create = null)
    {
        CheckFree(folder);
        _folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        _fileName = $"{Path.GetFileName(_folder)}_0.mcap";
        try
        {
            string path = Path.Join(Directory.CreateDirectory(folder).FullName, _fileName);
            _file = create?.Invoke(path) ?? new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"cannot record to {folder}: {error.Message}", error);
        }

        _mcap = new McapWriter(_file);
    }

    /// <exception cref="BadInputException">Something is there already.</exception>
    public static void CheckFree(string folder)
    {
        var everything = new EnumerationOptions { AttributesToSkip = FileAttributes.None };
        BadInputException.ThrowIf(string.IsNullOrWhiteSpace(folder), "a recording needs the name of a new folder");
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder, "*", everything).Any()))
        {
            throw new BadInputException(
                $"cannot record to {folder}: it exists already, and a recording never overwrites. Name a new folder");
        }
    }

    public void AddNote(string name, IReadOnlyDictionary<string, string> values) => _mcap.AddNote(name, values);

    public void Add(RecordedTopic topic, RosTime time, ReadOnlySpan<byte> data)
    {
        if (!_channels.TryGetValue(topic, out ushort channel))
        {
            _channels[topic] = channel = _mcap.AddChannel(
                topic.Name, topic.Type, [new("offered_qos_profiles", Profiles(topic)), new(McapFormat.HashKey, topic.Type.Hash)]);
        }

        _mcap.AddMessage(channel, time, data);
    }

    /// <summary>Puts everything so far on the disk, where it outlasts a kill or a power loss.</summary>
    public void Flush()
    {
        _mcap.Flush();
        (_file as FileStream)?.Flush(flushToDisk: true);
    }

    public void Finish()
    {
        _mcap.Finish();
        (_file as FileStream)?.Flush(flushToDisk: true);
        WholeFile.Write(Path.Join(_folder, BagFolder.MetadataName), WriteMetadata);
    }

    public void Dispose()
    {
        _mcap.Dispose();
        _file.Dispose();
    }

    /// <summary>
    /// In rmw's numbers: history 1 is keep last, reliability 1 reliable, durability 1 latched. The durations are rmw's infinity.
    /// </summary>
    private static string Profiles(RecordedTopic topic)
    {
        const string Infinite = "{sec: 9223372036, nsec: 854775807}";
        return string.Join("\n", topic.Offered.Select(qos => $"""
            - history: 1
              depth: {qos.Depth}
              reliability: {(qos.Reliability == Reliability.BestEffort ? 2 : 1)}
              durability: {(qos.Durability == Durability.Volatile ? 2 : 1)}
              deadline: {Infinite}
              lifespan: {Infinite}
              liveliness: 1
              liveliness_lease_duration: {Infinite}
              avoid_ros_namespace_conventions: false
            """));
    }

    private void WriteMetadata(TextWriter yaml)
    {
        TimeRange span = _mcap.Span.IsEmpty ? default : _mcap.Span;
        long start = span.Start.Nanoseconds, duration = span.End.Nanoseconds - span.Start.Nanoseconds;
        long count = _channels.Values.Sum(_mcap.CountOf);
        yaml.WriteLine($"""
            {BagFolder.MetadataRoot}:
              version: {MetadataVersion}
              storage_identifier: mcap
              duration:
                nanoseconds: {duration}
              starting_time:
                nanoseconds_since_epoch: {start}
              message_count: {count}
              compression_format: ""
              compression_mode: ""
              relative_file_paths:
                - {ParameterFile.Format(_fileName)}
              files:
                - path: {ParameterFile.Format(_fileName)}
                  starting_time:
                    nanoseconds_since_epoch: {start}
                  duration:
                    nanoseconds: {duration}
                  message_count: {count}
              topics_with_message_count:{(_channels.Count == 0 ? " []" : "")}
            """);
        foreach ((RecordedTopic topic, ushort channel) in _channels)
        {
            yaml.WriteLine($"""
                    - topic_metadata:
                        name: {topic.Name}
                        type: {topic.Type.Name}
                        serialization_format: cdr
                        offered_qos_profiles: "{JsonEncodedText.Encode(Profiles(topic))}"
                      message_count: {_mcap.CountOf(channel)}
                """);
        }
    }
}
