using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>A call from the moment that it gets a roaming number until its outcome is known.</summary>
internal sealed class IncomingCall(ProvideRoamingNumberArg request, Msisdn roamingNumber)
{
    private readonly TaskCompletionSource cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ProvideRoamingNumberArg Request => request;

    public Msisdn RoamingNumber => roamingNumber;

    public Imsi Imsi => request.Imsi;

    /// <summary>Frees the roaming number if the call never comes.</summary>
    public ITimer? Expiry { get; set; }

    /// <summary>How the mobile's registration has ended since the number was given, if it has.</summary>
    public RegistrationEnd? End { get; private set; }

    /// <summary>Completes when the HLR has cancelled the location.</summary>
    public Task Cancelled => cancelled.Task;

    public void Note(RegistrationEnd end)
    {
        // A mobile that has moved is followed even if its retained data is evicted meanwhile.
        if (End is null || end.Reason != EndReason.Evicted)
        {
            End = end;
        }

        if (end.Cancel is not null)
        {
            cancelled.TrySetResult();
        }
    }
}
