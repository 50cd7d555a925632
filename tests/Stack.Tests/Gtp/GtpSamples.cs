using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Stack.Tests.Gtp;

/// <summary>Every message, with a different value in each field, and what tshark must read from it.</summary>
internal static class GtpSamples
{
    public static readonly IPEndPoint OldSgsn = IPEndPoint.Parse("127.0.0.11:2123");
    public static readonly IPEndPoint NewSgsn = IPEndPoint.Parse("127.0.0.12:2123");
    public static readonly Imsi Imsi = Imsi.Parse("001010000000001");
    public static readonly RouteingAreaIdentity Area = new("001", "01", 258, 3);

    public static readonly IdentificationRequest Identification =
        new() { Area = Area, Ptmsi = new Tmsi(0xC0000001), PtmsiSignature = [1, 2, 3] };

    public static readonly SgsnContextRequest ContextRequest = new()
    {
        Imsi = Imsi.Parse("0010100000001"),
        Area = new RouteingAreaIdentity("001", "012", 1, 2),
        Tlli = 0x80000002,
        MsValidated = true,
        ControlTeid = 0x11,
        SgsnControlAddress = NewSgsn.Address,
        SgsnNumber = NodeNumber.Parse("9990032"),
    };

    private static readonly IPAddress Ggsn = IPAddress.Parse("192.0.2.1");
    private static readonly IPAddress GgsnData = IPAddress.Parse("2001:db8::2");
    private static readonly EndUserAddress Address = EndUserAddress.Of(IPAddress.Parse("198.51.100.7"));
    private static readonly Octets Qos = [0x02, 0x23, 0x92, 0x1F];
    private static readonly AuthenticationTriplet Triplet =
        new() { Rand = Run(0xA1, 16), Sres = Run(0xA2, 4), Kc = Run(0xA3, 8) };

    private static readonly AuthenticationQuintuplet Quintuplet =
        new()
        {
            Rand = Run(0xB1, 16),
            Xres = Run(0xB2, 8),
            Ck = Run(0xB3, 16),
            Ik = Run(0xB4, 16),
            Autn = Run(0xB5, 16),
        };

    private static readonly ActivePdpContext Context = new()
    {
        Nsapi = 5,
        Sapi = 9,
        VplmnAddressAllowed = true,
        QosSubscribed = Qos,
        QosRequested = [0x02, 0x1B, 0x92, 0x1F],
        QosNegotiated = [0x02, 0x13, 0x92, 0x1F],
        SequenceDown = 300,
        SequenceUp = 400,
        SendNpdu = 6,
        ReceiveNpdu = 7,
        GgsnControlTeid = 0x31,
        GgsnDataTeid = 0x32,
        ContextId = 2,
        Address = Address,
        GgsnControlAddress = Ggsn,
        GgsnDataAddress = GgsnData,
        Apn = "internet.example",
    };

    public static IReadOnlyList<(GtpMessage Message, string Fields)> All { get; } =
    [
        (new EchoRequest { Sequence = 0x1234 }, "gtp.message=0x01 gtp.seq_number=0x1234"),
        (new EchoResponse { Recovery = 9 }, "gtp.message=0x02 gtp.recovery=9"),
        (new VersionNotSupported(), "gtp.message=0x03"),
        (new SupportedExtensionHeadersNotification { ExtensionHeaderTypes = [] },
            "gtp.message=0x1f gtp.num_ext_hdr_types=0"),
        (Identification,
            "gtp.message=0x30 e212.rai.mcc=1 e212.rai.mnc=1 gtp.lac=258 gtp.rai_rac=3 "
            + "gtp.ptmsi=3221225473 gtp.ptmsi_sig=0x010203"),
        (new IdentificationResponse(GtpCause.RequestAccepted) { Imsi = Imsi, Triplets = [Triplet] },
            $"gtp.message=0x31 gtp.cause=128 e212.imsi={Imsi} gtp.rand={Triplet.Rand} "
            + $"gtp.sres={Triplet.Sres} gtp.kc={Triplet.Kc}"),
        (new IdentificationResponse(GtpCause.RequestAccepted) { Imsi = Imsi, Quintuplets = [Quintuplet] },
            $"gtp.xres={Quintuplet.Xres} gtp.quintuplet_ciphering_key={Quintuplet.Ck} "
            + $"gtp.quintuplet_integrity_key={Quintuplet.Ik} gtp.auth={Quintuplet.Autn}"),
        (ContextRequest,
            "gtp.message=0x32 e212.imsi=0010100000001 e212.rai.mnc=12 gtp.tlli=0x80000002 gtp.ms_valid=1 "
            + "gtp.teid_cp=0x00000011 gtp.gsn_ipv4=127.0.0.12"),
        (Transfer(Gsm()),
            "gtp.message=0x33 gtp.teid=0x00000011 gtp.teid_cp=0x00000022 gtp.security_mode=1 "
            + "gtp.cksn=2 gtp.cipher_algorithm=3 "
            + $"gtp.no_of_vectors=2 gtp.ciphering_key_kc={Run(0xC1, 8)} gtp.sres={Triplet.Sres},{Triplet.Sres}"),
        (Transfer(Umts(SecurityMode.UmtsKeysAndQuintuplets)),
            $"gtp.security_mode=2 gtp.ksi=4 gtp.ciphering_key_ck={Run(0xC2, 16)} gtp.integrity_key_ik={Run(0xC3, 16)} "
            + $"gtp.auth={Quintuplet.Autn},{Quintuplet.Autn} gtp.container_length=0"),
        (Transfer(Umts(SecurityMode.UsedCipherUmtsKeysAndQuintuplets)),
            "gtp.security_mode=0 gtp.cksn_ksi=4 gtp.no_of_vectors=2"),
        (Transfer(new(SecurityMode.GsmKeyAndQuintuplets) { Quintuplets = [Quintuplet] }),
            $"gtp.security_mode=3 gtp.cksn=7 gtp.xres={Quintuplet.Xres}"),
        (Transfer(new(SecurityMode.GsmKeyAndTriplets)) with { PdpContexts = [Context] },
            "gtp.nsapi=5 gtp.pdp_cntxt.sapi=9 gtp.vplmn_address_allowed=1 "
            + "gtp.reordering_required=0 gtp.qos_delay=4,3,2 "
            + "gtp.sequence_number_down=300 gtp.sequence_number_up=400 gtp.send_n_pdu_number=6 "
            + "gtp.receive_n_pdu_number=7 "
            + "gtp.uplink_teid_cp=0x00000031 gtp.uplink_teid_data=0x00000032 gtp.pdp_context_identifier=2 "
            + "gtp.pdp_address.ipv4=198.51.100.7 gtp.ggsn_address_for_control_plane.ipv4=192.0.2.1 "
            + "gtp.ggsn_address_for_user_traffic.ipv6=2001:db8::2 gtp.apn=internet.example gtp.gsn_ipv4=127.0.0.11"),
        (Acknowledge(),
            "gtp.message=0x34 gtp.nsapi=5 gtp.teid_ii=0x00000041 gtp.gsn_ipv4=127.0.0.12"),
        (Notification(),
            $"gtp.message=0x1b e212.imsi={Imsi} gtp.teid_cp=0x00000031 "
            + "gtp.user_ipv4=198.51.100.7 gtp.apn=ims gtp.gsn_ipv4=192.0.2.1"),
        (new PduNotificationResponse(GtpCause.ImsiNotKnown), "gtp.message=0x1c gtp.cause=194"),
        (Rejection(),
            "gtp.message=0x1d gtp.cause=5 gtp.teid_cp=0x00000031 gtp.user_ipv4=198.51.100.7"),
        (new PduNotificationRejectResponse(GtpCause.RequestAccepted), "gtp.message=0x1e gtp.cause=128"),
        (Create(),
            "gtp.message=0x10 gtp.sel_mode=0 gtp.teid_data=0x00000021 gtp.teid_cp=0x00000022 "
            + "gtp.nsapi=5 gtp.user_addr_pdp_type=0x21 "
            + "gtp.apn=internet gtp.gsn_ipv4=127.0.0.11,127.0.0.12 e164.msisdn=99970001 "
            + "gtp.qos_al_ret_priority=2 gtp.qos_peak=9"),
        (Created(),
            "gtp.message=0x11 gtp.reorder=0 gtp.teid_data=0x00000032 gtp.teid_cp=0x00000031 gtp.chrg_id=0x00000051 "
            + "gtp.user_ipv4=198.51.100.7 gtp.gsn_ipv4=192.0.2.1 gtp.gsn_ipv6=2001:db8::2"),
        (Update(),
            "gtp.message=0x12 gtp.teid=0x00000031 gtp.teid_data=0x00000041 gtp.nsapi=5 "
            + "gtp.gsn_ipv4=127.0.0.12,127.0.0.12"),
        (Updated(),
            "gtp.message=0x13 gtp.recovery=1 gtp.teid_data=0x00000032 gtp.qos_mean=31"),
        (new DeletePdpContextRequest { Teardown = true, Nsapi = 6 }, "gtp.message=0x14 gtp.tear_ind=1 gtp.nsapi=6"),
        (new DeletePdpContextResponse(GtpCause.NonExistent), "gtp.message=0x15 gtp.cause=192"),
    ];

    public static SgsnContextResponse Transfer(MmContext context) => new(GtpCause.RequestAccepted)
    {
        Teid = 0x11,
        Imsi = Imsi,
        ControlTeid = 0x22,
        MmContext = context,
        SgsnControlAddress = OldSgsn.Address,
    };

    private static SgsnContextAcknowledge Acknowledge() =>
        new(GtpCause.RequestAccepted) { ForwardingTunnels = [new(5, 0x41)], SgsnDataAddress = NewSgsn.Address };

    private static PduNotificationRequest Notification() =>
        new() { Imsi = Imsi, ControlTeid = 0x31, EndUserAddress = Address, Apn = "ims", GgsnControlAddress = Ggsn };

    private static PduNotificationRejectRequest Rejection() =>
        new() { Cause = GtpCause.MsDidNotRespond, ControlTeid = 0x31, EndUserAddress = Address, Apn = "ims" };

    private static UpdatePdpContextResponse Updated() =>
        new(GtpCause.RequestAccepted) { Recovery = 1, DataTeid = 0x32, GgsnControlAddress = Ggsn, Qos = Qos };

    private static MmContext Gsm() => new(SecurityMode.GsmKeyAndTriplets)
    {
        KeySequence = 2,
        UsedCipher = 3,
        Kc = Run(0xC1, 8),
        Triplets = [Triplet, Triplet],
    };

    private static MmContext Umts(SecurityMode mode) => new(mode)
    {
        KeySequence = 4,
        Ck = Run(0xC2, 16),
        Ik = Run(0xC3, 16),
        Quintuplets = [Quintuplet, Quintuplet],
        DrxParameter = 0x0A00,
        MsNetworkCapability = [0xE5, 0xE0],
    };

    private static CreatePdpContextRequest Create() => new()
    {
        Imsi = Imsi,
        Area = Area,
        SelectionMode = SelectionMode.SubscriptionVerified,
        DataTeid = 0x21,
        ControlTeid = 0x22,
        Nsapi = 5,
        EndUserAddress = EndUserAddress.DynamicIpv4,
        Apn = "internet",
        SgsnControlAddress = OldSgsn.Address,
        SgsnDataAddress = NewSgsn.Address,
        Msisdn = Msisdn.Parse("99970001"),
        Qos = Qos,
    };

    private static CreatePdpContextResponse Created() => new(GtpCause.RequestAccepted)
    {
        ReorderingRequired = false,
        DataTeid = 0x32,
        ControlTeid = 0x31,
        ChargingId = 0x51,
        EndUserAddress = Address,
        GgsnControlAddress = Ggsn,
        GgsnDataAddress = GgsnData,
        Qos = Qos,
    };

    private static UpdatePdpContextRequest Update() => new()
    {
        Teid = 0x31,
        DataTeid = 0x41,
        ControlTeid = 0x42,
        Nsapi = 5,
        SgsnControlAddress = NewSgsn.Address,
        SgsnDataAddress = NewSgsn.Address,
        Qos = Qos,
    };

    private static Octets Run(byte octet, int length) => [.. Enumerable.Repeat(octet, length)];
}
