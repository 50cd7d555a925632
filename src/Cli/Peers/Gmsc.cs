using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Vlr.Calls;

namespace SuperChargerMap.Cli.Peers;

/// <summary>Takes a call to a roaming number, as ISUP would. Null if no MSC expects it.</summary>
internal delegate Task<CallResult?> Trunk(Msisdn roamingNumber);

/// <summary>A gateway MSC (TS 23.018 clause 7.2.1), with MT Roaming Retry.</summary>
internal sealed class Gmsc
{
    /// <summary>The limit of numberOfForwarding. It serves for a mobile's moves during one call too.</summary>
    private const int MostForwardings = 5;
    private const int CallReferenceLength = 8;

    private readonly NodeContext context;
    private readonly Action<string> say;

    /// <summary>
    /// The calls that are being delivered, by reference, and whether their MSC has asked for a retry.
    /// </summary>
    private readonly Dictionary<Octets, bool> delivering = [];

    public Gmsc(NodeContext context, Action<string> say)
    {
        (this.context, this.say) = (context, say);
        context.Map.Serve(Operations.ResumeCallHandling, request => Task.FromResult(Resume(request.Argument)));
    }

    /// <summary>Routes a call and, given a trunk, delivers it wherever it is forwarded to.</summary>
    /// <returns>Whether a mobile answered; or without a trunk, whether the HLR gave a route.</returns>
    public async Task<bool> CallAsync(Msisdn called, Trunk? trunk = null)
    {
        var (forwardings, retries) = (0, 0);
        while (forwardings <= MostForwardings && retries <= MostForwardings)
        {
            var leg = await TryLegAsync(called, forwardings, trunk);
            if (leg.Next is not { } next)
            {
                return leg.Succeeded;
            }

            (forwardings, retries) = leg.IsRetry ? (forwardings, retries + 1) : (forwardings + 1, retries);
            called = next;
        }

        say($"The call is given up after {MostForwardings} forwardings or retries.");
        return false;
    }

    private static string ReasonOf(ForwardingData forwarding) =>
        (forwarding.ForwardingOptions is { IsEmpty: false } options ? (options[0] >> 2) & 3 : -1) switch
        {
            0 => "not reachable",
            1 => "busy",
            2 => "no reply",
            3 => "unconditional",
            _ => "no reason given",
        };

    private async Task<Leg> TryLegAsync(Msisdn called, int forwardings, Trunk? trunk)
    {
        var octets = new byte[CallReferenceLength];
        context.Random.NextBytes(octets);
        var reference = new Octets(octets);
        delivering[reference] = false;
        try
        {
            var result = await context.Map.CallAsync(Operations.SendRoutingInfo, called.At(Subsystem.Hlr), new()
            {
                Msisdn = called,
                NumberOfForwarding = forwardings > 0 ? forwardings : null,
                InterrogationType = InterrogationType.BasicCall,
                GmscOrGsmScfAddress = context.Number,
                CallReferenceNumber = reference,
                MtRoamingRetrySupported = trunk is not null,
            });
            var leg = await FollowAsync(called, result, trunk);
            return delivering[reference] ? Retry(called, "MSC") : leg;
        }
        catch (MapErrorException error) when (
            (error.Parameter as AbsentSubscriberParam)?.AbsentSubscriberReason == AbsentSubscriberReason.MtRoamingRetry)
        {
            return Retry(called, "HLR");
        }
        catch (MapException failure)
        {
            say($"{called} has no route: {PeerWords.Of(failure)}");
            return default;
        }
        finally
        {
            delivering.Remove(reference);
        }
    }

    private async Task<Leg> FollowAsync(Msisdn called, SendRoutingInfoRes result, Trunk? trunk)
    {
        switch (result.ExtendedRoutingInfo?.RoutingInfo)
        {
            case { RoamingNumber: { } number }:
                say($"{called} is IMSI {result.Imsi}, at the roaming number {number}.");
                return trunk is null ? new Leg(Succeeded: true) : await DeliverAsync(called, number, trunk);
            case { ForwardingData: { } forwarding }:
                var target = forwarding.LongForwardedToNumber ?? forwarding.ForwardedToNumber;
                say($"The HLR forwards {called} to {target} ({ReasonOf(forwarding)}).");
                return trunk is null ? new Leg(Succeeded: true) : ForwardTo(target);
            default:
                say($"The HLR gave {called} neither a roaming number nor a forwarding: {result}");
                return default;
        }
    }

    private async Task<Leg> DeliverAsync(Msisdn called, AddressString? roamingNumber, Trunk trunk)
    {
        for (var hop = 0; hop <= MostForwardings; hop++)
        {
            switch (NumberIn(roamingNumber) is { } number ? await trunk(number) : null)
            {
                case null:
                    say($"None of the MSCs expects a call at {roamingNumber}; give the serving one with --msc.");
                    return default;
                case { Outcome: Disposition.RoamingForwarded, Number: var next }:
                    say($"{called} has moved. MT Roaming Forwarding takes the call on to {next}.");
                    roamingNumber = next;
                    break;
                case { Outcome: Disposition.Forwarded } result:
                    say($"The MSC forwards {called} to {result.Number}: {result.Detail}.");
                    return ForwardTo(result.Number);
                case { Outcome: Disposition.Answered }:
                    say($"{called} answers.");
                    return new Leg(Succeeded: true);
                case { Outcome: Disposition.RoamingRetry }:
                    return default;
                case var result:
                    var state = result.Outcome == Disposition.Busy ? "busy" : "not reachable";
                    say($"{called} is {state}: {result.Detail}.");
                    return default;
            }
        }

        say($"The call is given up after {MostForwardings} moves.");
        return default;
    }

    private static Msisdn? NumberIn(AddressString? address) => address is { } given ? Msisdn.From(given) : null;

    private Leg ForwardTo(AddressString? target)
    {
        if (NumberIn(target) is null)
        {
            say("That is no international number, so the call cannot follow it.");
        }

        return new Leg(Succeeded: false, NumberIn(target));
    }

    private Leg Retry(Msisdn called, string asker)
    {
        say($"{called} has moved, and the {asker} asks for MT Roaming Retry.");
        return new Leg(Succeeded: false, called, IsRetry: true);
    }

    private ResumeCallHandlingRes Resume(ResumeCallHandlingArg request)
    {
        var reference = request.CallReferenceNumber ?? throw new MapErrorException(MapErrors.DataMissing);
        if (!delivering.ContainsKey(reference))
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }

        // The other use of the operation is optimal routeing, which this GMSC never offers.
        delivering[reference] = request.MtRoamingRetry ? true : throw new MapErrorException(MapErrors.OrNotAllowed);
        return new ResumeCallHandlingRes();
    }

    /// <summary>What came of one interrogation of the HLR.</summary>
    /// <param name="Next">The number to ask about next, if the call goes on.</param>
    private readonly record struct Leg(bool Succeeded, Msisdn? Next = null, bool IsRetry = false);
}
