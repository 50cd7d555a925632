using System.Net;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>At attach, asks the old SGSN whose a P-TMSI is (TS 29.060 7.5.1).</summary>
public sealed record IdentificationRequest : GtpRequest<IdentificationResponse>
{
    public override GtpMessageType Type => GtpMessageType.IdentificationRequest;

    /// <summary>The old routeing area.</summary>
    public required RouteingAreaIdentity Area { get; init; }

    public required Tmsi Ptmsi { get; init; }

    public Octets? PtmsiSignature { get; init; }

    internal static IdentificationRequest Read(ElementList elements) => new()
    {
        Area = elements.Required(Ie.Area),
        Ptmsi = elements.Required(Ie.Ptmsi),
        PtmsiSignature = elements.Optional(Ie.PtmsiSignature),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Area, Area)
        .Add(Ie.Ptmsi, Ptmsi)
        .Add(Ie.PtmsiSignature, PtmsiSignature);
}

/// <summary>TS 29.060 7.5.2.</summary>
public sealed record IdentificationResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.IdentificationResponse;

    public Imsi? Imsi { get; init; }

    public ValueList<AuthenticationTriplet> Triplets { get; init; } = [];

    public ValueList<AuthenticationQuintuplet> Quintuplets { get; init; } = [];

    internal static IdentificationResponse Read(ElementList elements) => new(elements.Required(Ie.Cause))
    {
        Imsi = elements.Optional(Ie.Imsi),
        Triplets = elements.All(Ie.Triplet),
        Quintuplets = elements.All(Ie.Quintuplet),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .Add(Ie.Imsi, Imsi)
        .AddAll(Ie.Triplet, Triplets)
        .AddAll(Ie.Quintuplet, Quintuplets);
}

/// <summary>At a routeing area update, asks the old SGSN for a mobile's contexts (TS 29.060 7.5.3).</summary>
public sealed record SgsnContextRequest : GtpRequest<SgsnContextResponse>
{
    public override GtpMessageType Type => GtpMessageType.SgsnContextRequest;

    public Imsi? Imsi { get; init; }

    /// <summary>The old routeing area.</summary>
    public required RouteingAreaIdentity Area { get; init; }

    public uint? Tlli { get; init; }

    public Tmsi? Ptmsi { get; init; }

    public Octets? PtmsiSignature { get; init; }

    /// <summary>Whether the new SGSN has authenticated the mobile, and so names it by its IMSI.</summary>
    public bool? MsValidated { get; init; }

    public required uint ControlTeid { get; init; }

    public required IPAddress SgsnControlAddress { get; init; }

    public AddressString? SgsnNumber { get; init; }

    internal override uint? AnswerTeid => ControlTeid;

    internal static SgsnContextRequest Read(ElementList elements) => new()
    {
        Imsi = elements.Optional(Ie.Imsi),
        Area = elements.Required(Ie.Area),
        Tlli = elements.Optional(Ie.Tlli),
        Ptmsi = elements.Optional(Ie.Ptmsi),
        PtmsiSignature = elements.Optional(Ie.PtmsiSignature),
        MsValidated = elements.Optional(Ie.MsValidated),
        ControlTeid = elements.Required(Ie.ControlTeid),
        SgsnControlAddress = elements.Required(Ie.GsnAddress),
        SgsnNumber = elements.Optional(Ie.SgsnNumber),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Imsi, Imsi)
        .Add(Ie.Area, Area)
        .Add(Ie.Tlli, Tlli)
        .Add(Ie.Ptmsi, Ptmsi)
        .Add(Ie.PtmsiSignature, PtmsiSignature)
        .Add(Ie.MsValidated, MsValidated)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.GsnAddress, SgsnControlAddress)
        .Add(Ie.SgsnNumber, SgsnNumber);
}

/// <summary>If it accepts, it is sent again until it is acknowledged (TS 29.060 7.5.4).</summary>
public sealed record SgsnContextResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.SgsnContextResponse;

    public Imsi? Imsi { get; init; }

    public uint? ControlTeid { get; init; }

    public MmContext? MmContext { get; init; }

    public ValueList<ActivePdpContext> PdpContexts { get; init; } = [];

    public IPAddress? SgsnControlAddress { get; init; }

    internal override uint? AnswerTeid => ControlTeid;

    internal static SgsnContextResponse Read(ElementList elements) => new(elements.Required(Ie.Cause))
    {
        Imsi = elements.Optional(Ie.Imsi),
        ControlTeid = elements.Optional(Ie.ControlTeid),
        MmContext = elements.Optional(Ie.MmContext),
        PdpContexts = elements.All(Ie.PdpContext),
        SgsnControlAddress = elements.Optional(Ie.GsnAddress),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .Add(Ie.Imsi, Imsi)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.MmContext, MmContext)
        .AddAll(Ie.PdpContext, PdpContexts)
        .Add(Ie.GsnAddress, SgsnControlAddress);
}

/// <summary>Tells the old SGSN whether the new one has taken the mobile over (TS 29.060 7.5.5).</summary>
public sealed record SgsnContextAcknowledge(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.SgsnContextAcknowledge;

    public ValueList<ForwardingTunnel> ForwardingTunnels { get; init; } = [];

    public IPAddress? SgsnDataAddress { get; init; }

    internal static SgsnContextAcknowledge Read(ElementList elements) => new(elements.Required(Ie.Cause))
    {
        ForwardingTunnels = elements.All(Ie.ForwardingTunnel),
        SgsnDataAddress = elements.Optional(Ie.GsnAddress),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .AddAll(Ie.ForwardingTunnel, ForwardingTunnels)
        .Add(Ie.GsnAddress, SgsnDataAddress);
}
