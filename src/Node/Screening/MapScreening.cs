using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Node.Screening;

/// <summary>Keeps other networks to the operations, subscribers and node numbers that are theirs.</summary>
internal sealed class MapScreening(ScreeningOptions options, EventLoop loop, ILoggerFactory logs)
{
    private readonly BadInputLog refusals = new(loop, logs.CreateLogger<MapScreening>(), "screening");

    public bool Admits(MapDialogue dialogue, string operation, object? argument)
    {
        if (!options.Links.Contains(dialogue.LinkName)
            || Breach(dialogue.Remote.Digits, operation, argument) is not var (rule, reason))
        {
            return true;
        }

        var verdict = options.LogOnly ? "would be refused" : "was refused";
        refusals.Report(rule, $"{operation} from {dialogue.Remote} on link {dialogue.LinkName} {verdict}: {reason}");
        return options.LogOnly;
    }

    /// <summary>The subscriber whose data the operation changes. Later segments of an insertion name none.</summary>
    private static Imsi? ChangedSubscriber(object? argument) => argument switch
    {
        InsertSubscriberDataArg insertion => insertion.Imsi,
        DeleteSubscriberDataArg deletion => deletion.Imsi,
        CancelLocationArg { Identity: var identity } => identity.Imsi ?? identity.ImsiWithLmsi?.Imsi,
        _ => null,
    };

    private static AddressString?[] ClaimedNumbers(object? argument) => argument switch
    {
        UpdateLocationArg update => [update.VlrNumber, update.MscNumber],
        UpdateGprsLocationArg update => [update.SgsnNumber],
        PurgeMsArg purge => [purge.VlrNumber, purge.SgsnNumber],
        ResetArg reset => [reset.SendingNodenumber.HlrNumber],
        _ => [],
    };

    private (string Rule, string Reason)? Breach(string? title, string operation, object? argument)
    {
        if (Owner(title, network => network.Titles) is not { } caller)
        {
            return ("title", "its calling title is in none of screening.networks");
        }

        if (!caller.Operations.Contains(operation))
        {
            return ("operation", "its network does not list that operation");
        }

        if (ChangedSubscriber(argument) is { } imsi && Owner($"{imsi}", network => network.Imsis) != caller)
        {
            return ("home", $"its network is not the home of {imsi}");
        }

        return ClaimedNumbers(argument).OfType<AddressString>().Select(number => number.Digits)
            .FirstOrDefault(number => Owner(number, network => network.Titles) != caller) is { } foreign
            ? ("number", $"it gives the node number {foreign}, which is outside its network")
            : null;
    }

    /// <summary>The network with the longest prefix of the digits.</summary>
    private ForeignNetwork? Owner(string? digits, Func<ForeignNetwork, IReadOnlyList<string>> prefixesOf) =>
        (from network in options.Networks
         from prefix in prefixesOf(network)
         where digits?.StartsWith(prefix, StringComparison.Ordinal) == true
         orderby prefix.Length descending
         select network).FirstOrDefault();
}
