using System.Diagnostics;
using static Sets.Ros.Dds.Cyclone;

namespace Sets.Ros.Dds;

/// <summary>A service as rmw_cyclonedds speaks it: a topic of requests and a topic of replies, tied by a <see cref="RequestId"/>.</summary>
internal static unsafe class DdsService
{
    /// <summary>Deep enough for the burst of calls that <c>ros2 param</c> makes.</summary>
    public static readonly Qos Qos = Qos.Default with { Depth = 1000 };

    /// <summary>How long a reply waits for its client's reader to be discovered.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public static void Open(Participant participant, Dispatcher dispatcher, string service, ServiceType type, ServiceHandler handle)
    {
        // A client takes a reader and a writer for one server only if they share this id.
        string userData = $"serviceid={Guid.NewGuid():N};";
        NativeLayout layout = NativeLayout.Of(type.Request, hasRequestId: true);
        DdsWriter replies =
            participant.CreateWriter(WireNames.Replies(service), NativeLayout.Of(type.Response, hasRequestId: true), Qos, userData);
        int requests = participant.CreateReader(WireNames.Requests(service), layout, Qos, userData);

        dispatcher.Watch(requests, service, (sample, info) =>
        {
            if (info.HasData == 0)
            {
                return;
            }

            (IMessage question, RequestId id) = SampleReader.Read(layout, sample);
            string? client = TakeClientId(dds_get_matched_publication_data(requests, info.Publication));
            handle(question, reply =>
            {
                long start = Stopwatch.GetTimestamp();

                // A client can see us before we see its reader, and a reply sent in between would be lost.
                dispatcher.Retry(() =>
                {
                    bool isDue = client is null || Reaches(replies, client) || Stopwatch.GetElapsedTime(start) > Patience;
                    if (isDue)
                    {
                        replies.Write(reply, id);
                    }

                    return isDue;
                });
            });
        });
    }

    private static bool Reaches(DdsWriter replies, string client)
    {
        ulong[] readers = new ulong[replies.SubscriberCount + 1];
        fixed (ulong* handles = readers)
        {
            int count = dds_get_matched_subscriptions(replies.Handle, handles, (nuint)readers.Length);
            return readers.Take(count).Any(reader => TakeClientId(dds_get_matched_subscription_data(replies.Handle, reader)) == client);
        }
    }

    /// <summary>Frees the endpoint.</summary>
    private static string? TakeClientId(Endpoint* endpoint)
    {
        if (endpoint is null)
        {
            return null;
        }

        string userData = DdsQos.ReadUserData(endpoint->Qos);
        dds_builtintopic_free_endpoint(endpoint);
        return userData.Split(';').FirstOrDefault(pair => pair.StartsWith("clientid=", StringComparison.Ordinal));
    }
}
