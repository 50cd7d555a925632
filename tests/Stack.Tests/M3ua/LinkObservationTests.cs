using System.Diagnostics.Metrics;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Stack.Tests.Sccp;
using SuperChargerMap.Support;
using static SuperChargerMap.Sigtran.M3ua.M3uaType;
using static SuperChargerMap.Stack.Tests.M3ua.Messages;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>A link as it looks from outside: in its capture, read by tshark, and in its metrics.</summary>
public class LinkObservationTests
{
    [Test]
    public async Task Tshark_reads_every_kind_of_m3ua_message_that_a_link_sends()
    {
        using var folder = new TemporaryFolder();
        using (var capture = new PcapWriter(folder["m3ua.pcap"]))
        {
            PlayBothSides(capture);
        }

        var sent = await Tshark.FieldsAsync(
            folder["m3ua.pcap"], "sctp.srcport == 2905", "m3ua.message_class", "m3ua.message_type");

        Assert.That(await Tshark.ComplaintsAsync(folder["m3ua.pcap"]), Is.Empty);
        Assert.That(string.Join(' ', sent.Select(row => string.Join('/', row))), Is.EqualTo(
            "3/1 9/1 4/1 2/3 3/3 4/2 3/2 " + "3/4 0/1 9/2 4/3 0/1 2/1 2/2 2/5 3/6 0/0 4/4 0/1 0/1 9/4 3/5"));
    }

    [Test]
    public async Task Tshark_reads_every_kind_of_sccp_message_and_joins_our_segments()
    {
        using var folder = new TemporaryFolder();
        using (var capture = new PcapWriter(folder["sccp.pcap"]))
        {
            PlaySccp(capture);
        }

        var sent = await Tshark.FieldsAsync(
            folder["sccp.pcap"],
            "sctp.srcport == 2905 && sccp",
            "sccp.message_type",
            "sccp.called.digits",
            "sccp.return_cause",
            "sccp.msg.reassembled.length",
            "sccpmg.message_type");

        Assert.That(await Tshark.ComplaintsAsync(folder["sccp.pcap"]), Is.Empty);
        Assert.That(sent.Select(row => string.Join(' ', row.Where(field => field != ""))), Is.EqualTo(new[]
        {
            "0x09 99901123", "0x11 99901123", "0x11 99901123 400",
            "0x0a 9990021 0x04", "0x12 9990021 0x04", "0x14 9990021 0x04", "0x09 0x01",
        }));
    }

    [Test]
    public void The_metrics_show_the_state_the_messages_and_the_bytes()
    {
        Dictionary<string, long> totals = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) => listener.EnableMeasurementEvents(instrument);
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
        {
            if (tags is [{ Value: "measured" }, .. var rest])
            {
                var key = string.Join(' ', [instrument.Name, .. rest.ToArray().Select(tag => tag.Value)]);
                totals[key] = totals.GetValueOrDefault(key) + value;
            }
        });
        listener.Start();

        var rig = new LinkRig(LinkRig.Listening with { Name = "measured" });
        rig.AcceptActive().Drop();
        rig.AcceptActive();
        rig.Send(2);

        Assert.That(totals["scmap.m3ua.active_associations"], Is.EqualTo(1));
        Assert.That(totals["scmap.m3ua.messages received management"], Is.EqualTo(4));
        Assert.That(totals["scmap.m3ua.bytes sent data"], Is.EqualTo(rig.Peer.Last.Encode().Length));
    }

    private static void PlayBothSides(PcapWriter capture)
    {
        var options = LinkRig.Connecting with { Register = true, AspId = 3, Heartbeat = TimeSpan.FromSeconds(6) };
        var asp = new LinkRig(options with { TrafficMode = TrafficMode.Override, NetworkAppearance = 4 }, capture);
        Array.ForEach([AspUpAck, RegistrationResponse, AspActiveAck], type => asp.Peer.Say(Valid(type)));
        asp.Peer.Say(DestinationUnavailable, Affected(5));
        asp.Loop.Pass(6);
        _ = asp.Stop();
        asp.Peer.Say(AspInactiveAck);

        var peer = new LinkRig(LinkRig.Listening, capture).Accept();
        Array.ForEach([AspUp, RegistrationRequest, AspActive], type => peer.Say(Valid(type)));
        peer.Say(DestinationAudit, Affected(1, 9));
        peer.Say(Data, new ProtocolData(new(2), new(1), new byte[1]) { ServiceIndicator = 15 }.ToParameter());
        Array.ForEach([Heartbeat, AspUpAck, AspInactive, DeregistrationRequest], type => peer.Say(Valid(type)));
        peer.Say(AspDown);
    }

    private static void PlaySccp(PcapWriter capture)
    {
        var rig = new LinkRig(LinkRig.Listening with { PointCode = new PointCode(2) }, capture);
        var sccp = new SccpLayer(new(1), [rig.Link], [new() { Prefix = "", Link = "core" }], rig.Loop, rig.Log);
        var peer = rig.AcceptActive();

        // Subsystems that tshark has no dissector for, since the data is only filler.
        var ours = SccpAddress.E214("99901123", (Subsystem)30);
        var theirs = SccpAddress.E164("9990021", (Subsystem)31);
        sccp.Send(new SccpMessage(ours, theirs, SccpRig.Octets(10)));
        sccp.Send(new SccpMessage(ours, theirs, SccpRig.Octets(400)));

        var management = SccpAddress.Create(null, Subsystem.Management);
        var test = new ScmgMessage(ScmgType.SubsystemStatusTest, Subsystem.Management, new PointCode(1));
        SccpPacket[] requests =
        [
            SccpRig.Udt(ours, theirs),
            SccpRig.Udt(ours, theirs) with { Type = SccpMessageType.Xudt },
            SccpRig.Udt(ours, theirs) with { Type = SccpMessageType.Ludt },
            new(SccpMessageType.Udt, management, management, test.Encode()),
        ];
        Array.ForEach(requests, each => peer.Say(Data, new ProtocolData(new(2), new(1), each.Encode()).ToParameter()));
    }
}
