using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>The calls that have a roaming number and no outcome yet. The pool bounds them.</summary>
internal sealed class IncomingCalls
{
    private readonly ServingSide side;
    private readonly TimeSpan hold;
    private readonly RoamingNumberPool pool;
    private readonly Dictionary<Msisdn, IncomingCall> awaited = [];
    private readonly Dictionary<Imsi, HashSet<IncomingCall>> bySubscriber = [];

    public IncomingCalls(ServingSide side, RoamingNumberOptions options)
    {
        (this.side, hold, pool) = (side, options.Hold, new RoamingNumberPool(options, side.Context.Number));
        side.RegistrationEnded += NoteEnd;
    }

    public bool AnyFor(Imsi imsi) => bySubscriber.ContainsKey(imsi);

    /// <exception cref="MapErrorException">noRoamingNumberAvailable.</exception>
    public IncomingCall Expect(ProvideRoamingNumberArg request)
    {
        var number = pool.Take() ?? throw new MapErrorException(MapErrors.NoRoamingNumberAvailable);
        var call = awaited[number] = new IncomingCall(request, number);
        call.Expiry = side.Context.Loop.After(hold, () => Finish(call));
        if (!bySubscriber.TryGetValue(call.Imsi, out var calls))
        {
            calls = bySubscriber[call.Imsi] = [];
        }

        calls.Add(call);
        return call;
    }

    /// <summary>The call that has come to a number. A number serves one call, so the next one gets null.</summary>
    public IncomingCall? Arrive(Msisdn roamingNumber)
    {
        awaited.Remove(roamingNumber, out var call);
        call?.Expiry?.Dispose();
        return call;
    }

    public void Finish(IncomingCall call)
    {
        awaited.Remove(call.RoamingNumber);
        pool.Free(call.RoamingNumber);
        var calls = bySubscriber[call.Imsi];
        calls.Remove(call);
        if (calls.Count == 0)
        {
            bySubscriber.Remove(call.Imsi);
        }
    }

    private void NoteEnd(RegistrationEnd end)
    {
        if (bySubscriber.TryGetValue(end.Visitor.Imsi, out var calls))
        {
            foreach (var call in calls)
            {
                call.Note(end);
            }
        }
    }
}
