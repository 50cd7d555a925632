using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Glr.Roamers;

/// <summary>How the GLR addresses home networks, and how they address it (TS 23.119 clauses 6.1 and 7.1.2).</summary>
internal sealed partial class HomeNetworks(GlrOptions options, NodeContext context)
{
    private readonly ILogger log = context.Logs.CreateLogger<HomeNetworks>();
    private readonly SccpAddress asVlr = options.Number.At(Subsystem.Vlr);
    private readonly SccpAddress asSgsn = options.Number.At(Subsystem.Sgsn);

    public SccpAddress ImMsc { get; } = options.ImMscNumber.At(Subsystem.Msc);

    /// <summary>The calling address with which the GLR plays the serving node of a domain.</summary>
    public SccpAddress AsNodeOf(Domain domain) => domain == Domain.Cs ? asVlr : asSgsn;

    /// <exception cref="MapErrorException">roamingNotAllowed, for an IMSI of no known network.</exception>
    public SccpAddress HlrOf(Imsi imsi) => HomeNetwork.RequireHlrOf(imsi, options.HomeNetworks);

    /// <summary>
    /// The domain that a home network means. One number stands for the VLRs and the SGSNs, so the subsystem tells them
    /// apart; but a gateway that knows no GPRS calls an SGSN as an MSC (TS 29.002 clause 6.1.3.8.2).
    /// </summary>
    public Domain DomainOf(MapDialogue dialogue) => dialogue.Called switch
    {
        { Subsystem: Subsystem.Sgsn } => Domain.Ps,
        { Subsystem: Subsystem.Msc } called when called.Digits == asSgsn.Digits => Domain.Ps,
        _ => Domain.Cs,
    };

    /// <summary>Refuses what the GLR sent itself, as it would if a transfer point gave it every E.214 title.</summary>
    public void CheckNotLooped(MapDialogue dialogue)
    {
        if (dialogue.Remote.Digits is { } caller && (caller == asVlr.Digits || caller == ImMsc.Digits))
        {
            throw new MapDialogueException(
                DialogueFailure.Unreachable,
                $"The GLR's own message to {dialogue.Called} came back; route its messages to the home network.");
        }
    }

    public PurgeMsArg PurgeOf(ProfileKey key) => key.Domain == Domain.Cs
        ? new PurgeMsArg { Imsi = key.Imsi, VlrNumber = options.Number }
        : new PurgeMsArg { Imsi = key.Imsi, SgsnNumber = options.Number };

    /// <summary>Sends the HLR an operation of the GLR's own, and says whether it succeeded.</summary>
    public async Task<bool> ReportAsync<TArg, TResult>(
        ProfileKey key, Operation<TArg, TResult> operation, TArg argument)
    {
        try
        {
            await context.Map.CallAsync(operation, HlrOf(key.Imsi), argument, new() { From = AsNodeOf(key.Domain) });
            return true;
        }
        catch (MapException failure)
        {
            LogFailure(log, operation.Name, key.Imsi, failure.Message);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Operation} for {Imsi} failed: {Reason}")]
    private static partial void LogFailure(ILogger log, string operation, Imsi imsi, string reason);
}
