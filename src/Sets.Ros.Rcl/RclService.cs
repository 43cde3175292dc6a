using System.Runtime.InteropServices;

namespace Sets.Ros.Rcl;

/// <summary>
/// A service made with rcl itself, since rcldotnet's must answer before they return. Only the spinner's thread may touch it.
/// </summary>
/// <param name="post">Has the spinner send a reply.</param>
internal sealed class RclService(string name, ServiceType type, ServiceHandler handle, Action<string, Action> post)
{
    /// <summary><c>RCL_RET_SERVICE_TAKE_FAILED</c></summary>
    private const int NothingToTake = 601;

    /// <summary>More than rcl keeps, so that none is left waiting for the next request to wake the spinner.</summary>
    private const int Turn = 32;

    private readonly NativeType _request = new(type.Request.Name), _response = new(type.Response.Name);
    private nint _service;

    /// <summary>The message that the next request is taken into.</summary>
    private SafeHandle? _blank;

    /// <param name="wake">The guard condition that a request triggers. It must outlast the service.</param>
    public unsafe void Open(SafeHandle node, SafeHandle wake)
    {
        Native.ServiceOptions options = Native.DefaultServiceOptions();
        nint typeSupport = NativeType.TypeSupportOf("service", type.Request.Name[..^"_Request".Length]);
        Native.Check(Native.OpenService(ref _service, node, typeSupport, name, &options), $"serve {name}");

        // The RMW calls back with our argument and a count. rcl's trigger takes the first, so no managed code runs on the RMW's threads.
        nint trigger = NativeLibrary.GetExport(NativeLibrary.Load(Native.Library), "rcl_trigger_guard_condition");
        if (Native.OnRequest(ref _service, trigger, wake.DangerousGetHandle()) != 0)
        {
            // Not every RMW has such callbacks. The spinner still looks for requests on each of its rounds.
            Native.ResetError();
        }
    }

    /// <summary>Hands each waiting request to the handler.</summary>
    public void Answer(DroppedMessages dropped)
    {
        for (int taken = 0; taken < Turn; taken++)
        {
            try
            {
                if (!TakeOne())
                {
                    return;
                }
            }
            catch (Exception error)
            {
                dropped.Report(name, error);
            }
        }
    }

    public void Close(SafeHandle node)
    {
        _blank?.Dispose();
        _ = Native.OnRequest(ref _service, 0, 0);
        Native.Check(Native.CloseService(ref _service, node), $"close {name}");
    }

    private bool TakeOne()
    {
        int result = Native.TakeRequest(ref _service, out Native.RequestId id, _blank ??= _request.Create());
        if (result == NothingToTake)
        {
            return false;
        }

        using SafeHandle request = _blank;
        _blank = null;
        Native.Check(result, $"take a request of {name}");
        handle(Cdr.Deserialize(type.Request, _request.Read(request.DangerousGetHandle())), response =>
        {
            byte[] cdr = Cdr.Serialize(response);
            post(name, () => Send(id, cdr));
        });
        return true;
    }

    private void Send(Native.RequestId id, byte[] cdr)
    {
        using SafeHandle response = _response.Create();
        _response.Write(response.DangerousGetHandle(), cdr);
        Native.Check(Native.SendResponse(ref _service, ref id, response), $"answer on {name}");
    }
}
