using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>
/// Saves a call whose mobile has just moved, by MT Roaming Forwarding (TS 23.018 clause 5.2.3) or else MT Roaming Retry
/// (clause 5.2.1).
/// </summary>
internal sealed class MtRoaming(NodeContext context, VlrOptions options)
{
    /// <returns>Null if the mobile has not moved, or cannot be followed.</returns>
    public async Task<CallResult?> FollowAsync(IncomingCall call)
    {
        // Only the cancel shows that the HLR has the new location. An HLR that omits it is given the time of a paging.
        if (call.End?.Reason == EndReason.Moved && (options.MtRoamingForwarding || CanRetry(call)))
        {
            await Task.WhenAny(call.Cancelled, context.Loop.Delay(options.PagingTimeout));
        }

        return call.End is { Reason: EndReason.Moved or EndReason.Cancelled, Cancel: var cancel }
            ? await ForwardAsync(call, cancel) ?? await RetryAsync(call)
            : null;
    }

    private bool CanRetry(IncomingCall call) => options.MtRoamingRetry
        && call.Request is { MtRoamingRetrySupported: true, MtrfIndicator: false, CallReferenceNumber: not null };

    private async Task<CallResult?> ForwardAsync(IncomingCall call, CancelLocationArg? cancel)
    {
        if (!options.MtRoamingForwarding
            || cancel is not { MtrfSupportedAndAuthorized: true, NewMscNumber: { } newMsc, NewVlrNumber: { } address }
            || NodeNumber.From(address) is not { } newVlr)
        {
            return null;
        }

        var request = call.Request with
        {
            MscNumber = newMsc,
            Lmsi = cancel.NewLmsi,
            MtrfIndicator = true,
            OldMscNumber = context.Number,
            MtRoamingRetrySupported = false,
            PrePagingSupported = false,
            PagingArea = null,
        };
        try
        {
            var result = await context.Map.CallAsync(
                Operations.ProvideRoamingNumber, newVlr.At(Subsystem.Vlr), request);
            return new CallResult(Disposition.RoamingForwarded, call.Imsi) { Number = result.RoamingNumber };
        }
        catch (MapException)
        {
            return null;
        }
    }

    private async Task<CallResult?> RetryAsync(IncomingCall call)
    {
        if (!CanRetry(call) || call.Request.GmscAddress is not { } address || NodeNumber.From(address) is not { } gmsc)
        {
            return null;
        }

        // With mtRoamingRetry no other element is allowed (TS 29.002 clause 10.3.3).
        var resume = new ResumeCallHandlingArg
        {
            CallReferenceNumber = call.Request.CallReferenceNumber,
            AllInformationSent = true,
            MtRoamingRetry = true,
        };
        try
        {
            var asMsc = new DialogueOptions { From = context.Number.At(Subsystem.Msc) };
            await context.Map.CallAsync(Operations.ResumeCallHandling, gmsc.At(Subsystem.Msc), resume, asMsc);
            return new CallResult(Disposition.RoamingRetry, call.Imsi);
        }
        catch (MapException)
        {
            return null;
        }
    }
}
