using System.Buffers.Binary;
using System.Net;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Stack.Tests.Tcap;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>Every converted operation between two stacks, and what tshark makes of it.</summary>
internal sealed class WiresharkTests : DialogueStory
{
    private static readonly AddressString Number = Samples.Number;

    [TestCase(3, "2 7 3 55 56 37 7 8 43 22 4 45 46 44 47 66 64 67 57")]
    [TestCase(2, "2 7 3 55 56 37 7 8 43 22 4 45 46 46 47 66 64 67 57")]
    [TestCase(1, "2 7 3 9 9 37 7 8 43 22 4 45 46 46 47 48 49")]
    public async Task Tshark_reads_every_operation_after_fallback_to_a_peer_of_version(int version, string codes)
    {
        Tell(
            async () =>
            {
                await MobilityAsync();
                await CallsAndMessagesAsync();
                if (version > 1)
                {
                    await CallAsync(Operations.PurgeMs, new() { Imsi = Subscriber, VlrNumber = VlrNode }, new());
                    await CallAsync(Operations.RestoreData, new() { Imsi = Subscriber }, new() { HlrNumber = HlrNode });
                }
            },
            hlr: new MapOptions { MaxVersion = version });

        using var folder = new TemporaryFolder();
        var capture = Capture(folder, Carried);

        // Wireshark has no syntax for the networkResource with which a reset begins in version 1.
        var complaints = await Tshark.ComplaintsAsync(capture);
        Assert.That(complaints.Where(each => version > 1 || !each.Contains("invoke reset")), Is.Empty);

        var invokes = await Tshark.FieldsAsync(
            capture, "gsm_old.invoke_element", "gsm_old.localValue", "tcap.application_context_name");
        var accepted = invokes.Where(row => row[1] == "" || row[1][^1] - '0' <= version);
        Assert.That(string.Join(' ', accepted.Select(row => row[0])), Is.EqualTo(codes));
    }

    [Test]
    public async Task Tshark_reads_our_aborts_and_rejects()
    {
        Tell(async () =>
        {
            AcceptUpdates();
            string[] messages =
            [
                Continue("01", "01020304"),
                Begin("02", Request(1, 4)),
                Begin("03", Request(1, 1)),
                Begin("04", Accepted(1, 3)),
                Begin("05", Request(1, 3), Invoke(1, 2, "0500")),
                Begin("06", Request(1, 3), Result(1), "a500"),
            ];
            foreach (var message in messages)
            {
                Peer.Send(ToHlr, message);
                await Peer.NextAsync();
            }
        });

        using var folder = new TemporaryFolder();
        var capture = Capture(folder, Carried.Where(message => message.Origin.Value == 1));
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
        string[] fields =
        [
            "tcap.p_abortCause", "tcap.dialogue_service_user", "tcap.abort_source",
            "gsm_map.dialogue.map_ProviderAbortReason", "gsm_old.invokeProblem", "gsm_old.returnResultProblem",
            "gsm_old.generalProblem",
        ];
        Assert.That(
            (await Tshark.FieldsAsync(capture, "tcap", fields)).Select(row => string.Join(',', row)),
            Is.EqualTo(["1,,,,,,", ",2,,,,,", ",,0,0,,,", ",,1,,,,", ",0,,,2,,", ",0,,,,0,0", ",,0,,,,"]));
    }

    private static string Capture(TemporaryFolder folder, IEnumerable<MtpMessage> messages)
    {
        using var writer = new PcapWriter(folder["map.pcap"]);
        foreach (var message in messages)
        {
            var (from, to) = ((byte)message.Origin.Value, (byte)message.Destination.Value);

            // The common header, then Protocol Data with its routing label (RFC 4666 3.3.1).
            byte[] data =
            [
                1, 0, 1, 1, 0, 0, 0, 0, 2, 0x10, 0, 0, 0, 0, 0, from, 0, 0, 0, to, 3, 0, 0, message.Sls,
                .. message.Data.Span, .. new byte[-message.Data.Length & 3],
            ];
            BinaryPrimitives.WriteInt32BigEndian(data.AsSpan(4), data.Length);
            BinaryPrimitives.WriteInt16BigEndian(data.AsSpan(10), (short)(16 + message.Data.Length));
            writer.Write(DateTimeOffset.UnixEpoch, Host(from), Host(to), stream: 1, data);
        }

        return folder["map.pcap"];

        static IPEndPoint Host(byte pointCode) => new(new IPAddress([127, 0, 0, pointCode]), 2905);
    }

    /// <summary>These values have nothing that a version lacks, so they must come through unchanged.</summary>
    private async Task CallAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument, TResult result)
    {
        var seen = Answer(Hlr, operation, result);
        Assert.That(await Vlr.CallAsync(operation, ToHlr, argument), Is.EqualTo(result));
        Assert.That(seen, Is.EqualTo([argument]));
    }

    private async Task MobilityAsync()
    {
        Hlr.Serve(Operations.UpdateLocation, async request =>
        {
            await request.Dialogue.InvokeAsync(Operations.InsertSubscriberData, Samples.Data);
            return new() { HlrNumber = HlrNode };
        });
        await Vlr.ConverseAsync(ApplicationContexts.NetworkLocUp, ToHlr, dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, _ => Task.FromResult(new InsertSubscriberDataRes()));
            return dialogue.InvokeAsync(Operations.UpdateLocation, Update);
        });

        var triplets = new AuthenticationSetList
        {
            TripletList = [new() { Rand = new(new byte[16]), Sres = new(new byte[4]), Kc = new(new byte[8]) }],
        };
        await CallAsync(Operations.CancelLocation, new() { Identity = new() { Imsi = Subscriber } }, new());
        await CallAsync(
            Operations.SendIdentification,
            new() { Tmsi = new Tmsi(7), NumberOfRequestedVectors = 5, SegmentationProhibited = true },
            new() { Imsi = Subscriber, AuthenticationSetList = triplets });
        await CallAsync(
            Operations.SendAuthenticationInfo,
            Samples.VectorRequest with { SegmentationProhibited = true },
            new() { AuthenticationSetList = triplets });
        await CallAsync(Operations.Reset, new() { SendingNodenumber = new() { HlrNumber = HlrNode } }, Nothing.Value);

        var telephony = new ExtBasicServiceCode { ExtTeleservice = [0x11] };
        var hold = new ExtSsData { SsCode = [0x42], SsStatus = [0x05] };
        var barring = new ExtCallBarInfo
        {
            SsCode = [0x92],
            CallBarringFeatureList = [new() { BasicService = telephony, SsStatus = [0x05] }],
        };
        await CallAsync(
            Operations.InsertSubscriberData,
            new() { Imsi = Subscriber, ProvisionedSs = [new() { CallBarringInfo = barring }, new() { SsData = hold }] },
            new());
        await CallAsync(
            Operations.DeleteSubscriberData, new() { Imsi = Subscriber, BasicServiceList = [telephony] }, new());
        await CallAsync(
            Operations.CheckImei,
            new() { Imei = Octets.FromHex("1032547698103204"), RequestedEquipmentInfo = BitString.Of(0).PaddedTo(2) },
            new() { EquipmentStatus = EquipmentStatus.GreyListed });
    }

    private async Task CallsAndMessagesAsync()
    {
        var routing = new SendRoutingInfoRes
        {
            Imsi = Subscriber,
            ExtendedRoutingInfo = new() { RoutingInfo = new() { RoamingNumber = Number } },
        };
        Answer(Hlr, Operations.SendRoutingInfo, routing);
        var interrogation = new SendRoutingInfoArg
        {
            Msisdn = Number,
            InterrogationType = InterrogationType.BasicCall,
            GmscOrGsmScfAddress = VlrNode,
        };
        Assert.That(await Vlr.CallAsync(Operations.SendRoutingInfo, ToHlr, interrogation), Is.EqualTo(routing));
        await CallAsync(
            Operations.ProvideRoamingNumber,
            new() { Imsi = Subscriber, MscNumber = VlrNode },
            new() { RoamingNumber = Number });
        await CallAsync(
            Operations.SendRoutingInfoForSm,
            new() { Msisdn = Number, SmRpPri = true, ServiceCentreAddress = Number },
            new() { Imsi = Subscriber, LocationInfoWithLmsi = new() { NetworkNodeNumber = VlrNode } });
        await CallAsync(Operations.MoForwardSm, Samples.FromMobile, new());
        await CallAsync(Operations.MtForwardSm, Samples.ToMobile, new());
        await CallAsync(
            Operations.ReportSmDeliveryStatus,
            new()
            {
                Msisdn = Number,
                ServiceCentreAddress = Number,
                SmDeliveryOutcome = SmDeliveryOutcome.AbsentSubscriber,
            },
            new());
        await CallAsync(Operations.ReadyForSm, new() { Imsi = Subscriber, AlertReason = AlertReason.MsPresent }, new());
        await CallAsync(
            Operations.AlertServiceCentre, new() { Msisdn = Number, ServiceCentreAddress = Number }, Nothing.Value);
    }
}
