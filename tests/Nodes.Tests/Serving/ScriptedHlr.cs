using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>
/// Another vendor's HLR, in which every subscriber has the same data and keys. It notes what it is sent.
/// </summary>
internal sealed class ScriptedHlr
{
    public static readonly Octets K = Octets.FromHex("000102030405060708090a0b0c0d0e0f");
    public static readonly Octets Opc = Octets.FromHex("101112131415161718191a1b1c1d1e1f");

    private readonly Random random = new(1);
    private readonly List<object> received = [];
    private long sqn;

    public ScriptedHlr(MapStack map)
    {
        Map = map;
        Serve(Operations.UpdateLocation, async (argument, dialogue) =>
        {
            var offer = argument.VlrCapability?.SuperChargerSupportedInServingNetworkEntity;
            await DownloadAsync(dialogue, Domain.Cs, argument.Imsi, offer);
            return new UpdateLocationRes { HlrNumber = OwnNumber };
        });
        Serve(Operations.UpdateGprsLocation, async (argument, dialogue) =>
        {
            var offer = argument.SgsnCapability?.SuperChargerSupportedInServingNetworkEntity;
            await DownloadAsync(dialogue, Domain.Ps, argument.Imsi, offer);
            return new UpdateGprsLocationRes { HlrNumber = OwnNumber };
        });
        Serve(Operations.RestoreData, async (argument, dialogue) =>
        {
            await DownloadAsync(dialogue, Domain.Cs, argument.Imsi, null);
            return new RestoreDataRes { HlrNumber = OwnNumber, MsNotReachable = true };
        });
        Serve(Operations.SendAuthenticationInfo, (argument, _) => Task.FromResult(Vectors(argument!)));
        Serve(Operations.AuthenticationFailureReport, (_, _) => Task.FromResult(new AuthenticationFailureReportRes()));
        Serve(Operations.PurgeMs, (_, _) => Task.FromResult(new PurgeMsRes()));
        Serve(Operations.ReadyForSm, (_, _) => Task.FromResult(new ReadyForSmRes()));
    }

    public static NodeNumber Number => TestNetwork.NumberOf(TestNetwork.HlrCode);

    public MapStack Map { get; }

    /// <summary>What its results say, in a test with several HLRs.</summary>
    public NodeNumber OwnNumber { get; init; } = Number;

    public Subscription Subscription { get; set; } = new() { Apns = ["internet"] };

    /// <summary>Null makes it a conventional HLR.</summary>
    public AgeIndicator? Age { get; set; } = AgeIndicator.Parse("01");

    public SimKeys? Keys { get; set; } = new(AuthenticationAlgorithm.Milenage, K, opc: Opc);

    /// <summary>Its answer to everything, while it is set.</summary>
    public MapError? Error { get; set; }

    public int Downloads { get; private set; }

    /// <summary>The arguments of one type since the last look.</summary>
    public List<T> Take<T>()
    {
        List<T> taken = [.. received.OfType<T>()];
        received.RemoveAll(argument => argument is T);
        return taken;
    }

    private void Serve<TArg, TResult>(
        Operation<TArg, TResult> operation, Func<TArg, MapDialogue, Task<TResult>> answer) =>
        Map.Serve(operation, request =>
        {
            received.Add(request.Argument!);
            return Error is null ? answer(request.Argument, request.Dialogue) : throw new MapErrorException(Error);
        });

    private async Task DownloadAsync(MapDialogue dialogue, Domain domain, Imsi imsi, SuperChargerInfo? offer)
    {
        if (Age is null || offer?.SubscriberDataStored != Age)
        {
            Downloads++;
            foreach (var segment in Subscription.DataFor(domain, TestHlr.MsisdnOf(imsi)).Download(Age))
            {
                await dialogue.InvokeAsync(Operations.InsertSubscriberData, segment);
            }
        }
    }

    private SendAuthenticationInfoRes Vectors(SendAuthenticationInfoArg request)
    {
        var count = request.NumberOfRequestedVectors;
        if (Keys is not { IsUsim: true })
        {
            var triplets = Keys is null ? null : AuthenticationCentre.Triplets(Keys, count, random)
                .Select(each => new AuthenticationTriplet { Rand = each.Rand, Sres = each.Sres, Kc = each.Kc });
            return new() { AuthenticationSetList = triplets is null ? null : new() { TripletList = [.. triplets] } };
        }

        if (request.ReSynchronisationInfo is { } info)
        {
            sqn = AuthenticationCentre.Resynchronise(Keys, info.Rand, info.Auts) ?? sqn;
        }

        var quintuplets = AuthenticationCentre.Quintuplets(Keys, sqn, 0, count, random).Select(each =>
            new AuthenticationQuintuplet
            {
                Rand = each.Rand,
                Xres = each.Xres,
                Ck = each.Ck,
                Ik = each.Ik,
                Autn = each.Autn,
            });
        sqn = AuthenticationCentre.NextSqn(Keys, sqn, 0, count);
        return new() { AuthenticationSetList = new() { QuintupletList = [.. quintuplets] } };
    }
}
