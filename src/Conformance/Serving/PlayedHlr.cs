using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>The HLR and the gsmSCF that the tester plays towards a serving node.</summary>
internal sealed class PlayedHlr(ServingScene scene)
{
    private static readonly ValueList<Octets> Telephony = [[0x11]];
    private static readonly ValueList<Octets> ShortMessages = [[0x21], [0x22]];

    private static readonly PdpContext Internet = new()
    {
        PdpContextId = 1,
        PdpType = [0xF1, 0x21],
        QosSubscribed = [0x23, 0x92, 0x1F],
        Apn = ApnName.Encode("internet"),
    };

    private readonly TestVectors vectors = new(scene.Tester.Random);

    private NodeNumber Number => scene.Tester.NumberOf(Part.Hlr);

    public void Serve()
    {
        var tester = scene.Tester;
        tester.Answer(Operations.UpdateLocation, async request =>
        {
            var heard = Heard(request.Argument.VlrCapability) with
            {
                InformPrevious = request.Argument.InformPreviousNetworkEntity,
            };
            await UpdateAsync(request, request.Argument.Imsi, heard, mobile => mobile.Updates);
            return new UpdateLocationRes { HlrNumber = Number };
        });
        tester.Answer(Operations.UpdateGprsLocation, async request =>
        {
            var capability = request.Argument.SgsnCapability;
            var heard = new HeardUpdate(
                capability?.SuperChargerSupportedInServingNetworkEntity, capability?.SupportedCamelPhases)
            {
                InformPrevious = request.Argument.InformPreviousNetworkEntity,
            };
            await UpdateAsync(request, request.Argument.Imsi, heard, mobile => mobile.Updates);
            return new UpdateGprsLocationRes { HlrNumber = Number };
        });
        tester.Answer(Operations.RestoreData, async request =>
        {
            var heard = Heard(request.Argument.VlrCapability);
            await UpdateAsync(request, request.Argument.Imsi, heard, mobile => mobile.Restorations);
            return new RestoreDataRes { HlrNumber = Number };
        });
        tester.Answer(Operations.SendAuthenticationInfo, request => Task.FromResult(Authenticate(request.Argument)));
        tester.Answer(Operations.ReadyForSm, _ => Task.FromResult(new ReadyForSmRes()));
        tester.Answer(Operations.PurgeMs, request =>
        {
            scene.Find(request.Argument.Imsi)?.WasPurged = true;
            return Task.FromResult(new PurgeMsRes());
        });
        tester.Answer(Operations.NoteMmEvent, request =>
        {
            scene.Find(request.Argument.Imsi)?.Reports.Add(request.Argument);
            return Task.FromResult(new NoteMmEventRes());
        });
    }

    /// <summary>Invokes an operation at the target, in a dialogue of its own.</summary>
    public Task<TResult> SendAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument) =>
        scene.Tester.Map.CallAsync(operation, scene.Node, argument, scene.Tester.As(Part.Hlr, Subsystem.Hlr));

    public InsertSubscriberDataArg InsertionOf(Csi csi)
    {
        var (scf, key) = (scene.Tester.NumberOf(Part.GsmScf), csi.ServiceKey);
        return scene.IsPacket
            ? new()
            {
                SgsnCamelSubscriptionInfo = new()
                {
                    MgCsi = new() { MobilityTriggers = [.. csi.Triggers], ServiceKey = key, GsmScfAddress = scf },
                },
            }
            : new()
            {
                VlrCamelSubscriptionInfo = new()
                {
                    MCsi = new() { MobilityTriggers = [.. csi.Triggers], ServiceKey = key, GsmScfAddress = scf },
                },
            };
    }

    private static HeardUpdate Heard(VlrCapability? capability) =>
        new(capability?.SuperChargerSupportedInServingNetworkEntity, capability?.SupportedCamelPhases)
        {
            AnnouncesForwarding = capability?.MtRoamingForwardingSupported == true,
        };

    /// <summary>Somebody else's mobile gets an error that makes the node delete nothing.</summary>
    private Mobile Own(Imsi? imsi) => scene.Find(imsi) ?? throw new MapErrorException(MapErrors.SystemFailure);

    private SendAuthenticationInfoRes Authenticate(SendAuthenticationInfoArg? request)
    {
        Own(request?.Imsi);
        return new() { AuthenticationSetList = new() { QuintupletList = [vectors.Next()] } };
    }

    private async Task UpdateAsync(
        MapRequest request, Imsi imsi, HeardUpdate heard, Func<Mobile, List<HeardUpdate>> log)
    {
        var mobile = Own(imsi);
        var reply = mobile.Reply;
        request.AfterAnswer(() => log(mobile).Add(heard));
        try
        {
            await DownloadAsync(request.Dialogue, mobile, reply);
        }
        catch (MapException failure)
        {
            mobile.DownloadFailure = failure.Message;
            throw new MapErrorException(MapErrors.SystemFailure);
        }

        await reply.BeforeEnd();
        if (reply.Error is { } error)
        {
            throw error;
        }
    }

    private async Task DownloadAsync(MapDialogue dialogue, Mobile mobile, HlrReply reply)
    {
        List<Task> unanswered = [];
        foreach (var segment in reply.SendsData ? SegmentsOf(mobile, reply) : [])
        {
            unanswered.Add(dialogue.InvokeAsync(Operations.InsertSubscriberData, segment));
            await (reply.Burst ? Task.CompletedTask : unanswered[^1]);
        }

        foreach (var answer in unanswered)
        {
            await answer;
        }
    }

    private List<InsertSubscriberDataArg> SegmentsOf(Mobile mobile, HlrReply reply)
    {
        List<InsertSubscriberDataArg> segments =
        [
            new() { Msisdn = mobile.Msisdn, Category = [0x0A], SubscriberStatus = SubscriberStatus.ServiceGranted },
            scene.IsPacket
                ? new()
                {
                    TeleserviceList = ShortMessages,
                    GprsSubscriptionData = new() { CompleteDataListIncluded = true, GprsDataList = [Internet] },
                }
                : new() { TeleserviceList = [.. Telephony, .. ShortMessages] },
        ];
        if (reply.Csi is { } csi)
        {
            segments.Add(InsertionOf(csi));
        }

        var aged = reply.Burst ? 0 : segments.Count - 1;
        segments[aged] = segments[aged] with { SuperChargerSupportedInHlr = reply.Age };
        return segments;
    }
}
