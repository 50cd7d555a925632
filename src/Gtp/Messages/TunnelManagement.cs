using System.Net;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>From the SGSN to the GGSN (TS 29.060 7.3.1).</summary>
public sealed record CreatePdpContextRequest : GtpRequest<CreatePdpContextResponse>
{
    public override GtpMessageType Type => GtpMessageType.CreatePdpContextRequest;

    public Imsi? Imsi { get; init; }

    public RouteingAreaIdentity? Area { get; init; }

    public byte? Recovery { get; init; }

    public SelectionMode? SelectionMode { get; init; }

    public required uint DataTeid { get; init; }

    public uint? ControlTeid { get; init; }

    public required int Nsapi { get; init; }

    public EndUserAddress? EndUserAddress { get; init; }

    public string? Apn { get; init; }

    public Octets? Pco { get; init; }

    public required IPAddress SgsnControlAddress { get; init; }

    public required IPAddress SgsnDataAddress { get; init; }

    public AddressString? Msisdn { get; init; }

    /// <summary>The allocation/retention priority, then TS 24.008 10.5.6.5 from its octet 3.</summary>
    public required Octets Qos { get; init; }

    internal override uint? AnswerTeid => ControlTeid;

    internal static CreatePdpContextRequest Read(ElementList elements) => new()
    {
        Imsi = elements.Optional(Ie.Imsi),
        Area = elements.Optional(Ie.Area),
        Recovery = elements.Optional(Ie.Recovery),
        SelectionMode = elements.Optional(Ie.SelectionMode),
        DataTeid = elements.Required(Ie.DataTeid),
        ControlTeid = elements.Optional(Ie.ControlTeid),
        Nsapi = elements.Required(Ie.Nsapi),
        EndUserAddress = elements.Optional(Ie.EndUserAddress),
        Apn = elements.Optional(Ie.Apn),
        Pco = elements.Optional(Ie.Pco),
        SgsnControlAddress = elements.Required(Ie.GsnAddress),
        SgsnDataAddress = elements.Required(Ie.GsnAddress),
        Msisdn = elements.Optional(Ie.Msisdn),
        Qos = elements.Required(Ie.Qos),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Imsi, Imsi)
        .Add(Ie.Area, Area)
        .Add(Ie.Recovery, Recovery)
        .Add(Ie.SelectionMode, SelectionMode)
        .Add(Ie.DataTeid, DataTeid)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.Nsapi, Nsapi)
        .Add(Ie.EndUserAddress, EndUserAddress)
        .Add(Ie.Apn, Apn)
        .Add(Ie.Pco, Pco)
        .Add(Ie.GsnAddress, SgsnControlAddress)
        .Add(Ie.GsnAddress, SgsnDataAddress)
        .Add(Ie.Msisdn, Msisdn)
        .Add(Ie.Qos, Qos);
}

/// <summary>TS 29.060 7.3.2.</summary>
public sealed record CreatePdpContextResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.CreatePdpContextResponse;

    public bool? ReorderingRequired { get; init; }

    public byte? Recovery { get; init; }

    public uint? DataTeid { get; init; }

    public uint? ControlTeid { get; init; }

    public uint? ChargingId { get; init; }

    public EndUserAddress? EndUserAddress { get; init; }

    public Octets? Pco { get; init; }

    public IPAddress? GgsnControlAddress { get; init; }

    public IPAddress? GgsnDataAddress { get; init; }

    public Octets? Qos { get; init; }

    internal static CreatePdpContextResponse Read(ElementList elements) => new(elements.Required(Ie.Cause))
    {
        ReorderingRequired = elements.Optional(Ie.ReorderingRequired),
        Recovery = elements.Optional(Ie.Recovery),
        DataTeid = elements.Optional(Ie.DataTeid),
        ControlTeid = elements.Optional(Ie.ControlTeid),
        ChargingId = elements.Optional(Ie.ChargingId),
        EndUserAddress = elements.Optional(Ie.EndUserAddress),
        Pco = elements.Optional(Ie.Pco),
        GgsnControlAddress = elements.Optional(Ie.GsnAddress),
        GgsnDataAddress = elements.Optional(Ie.GsnAddress),
        Qos = elements.Optional(Ie.Qos),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .Add(Ie.ReorderingRequired, ReorderingRequired)
        .Add(Ie.Recovery, Recovery)
        .Add(Ie.DataTeid, DataTeid)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.ChargingId, ChargingId)
        .Add(Ie.EndUserAddress, EndUserAddress)
        .Add(Ie.Pco, Pco)
        .Add(Ie.GsnAddress, GgsnControlAddress)
        .Add(Ie.GsnAddress, GgsnDataAddress)
        .Add(Ie.Qos, Qos);
}

/// <summary>TS 29.060 7.3.3. An SGSN must give its data TEID, both addresses and the QoS; a GGSN need not.</summary>
public sealed record UpdatePdpContextRequest : GtpRequest<UpdatePdpContextResponse>
{
    public override GtpMessageType Type => GtpMessageType.UpdatePdpContextRequest;

    public Imsi? Imsi { get; init; }

    public RouteingAreaIdentity? Area { get; init; }

    public byte? Recovery { get; init; }

    public uint? DataTeid { get; init; }

    public uint? ControlTeid { get; init; }

    public required int Nsapi { get; init; }

    public IPAddress? SgsnControlAddress { get; init; }

    public IPAddress? SgsnDataAddress { get; init; }

    public Octets? Qos { get; init; }

    internal override uint? AnswerTeid => ControlTeid;

    internal static UpdatePdpContextRequest Read(ElementList elements) => new()
    {
        Imsi = elements.Optional(Ie.Imsi),
        Area = elements.Optional(Ie.Area),
        Recovery = elements.Optional(Ie.Recovery),
        DataTeid = elements.Optional(Ie.DataTeid),
        ControlTeid = elements.Optional(Ie.ControlTeid),
        Nsapi = elements.Required(Ie.Nsapi),
        SgsnControlAddress = elements.Optional(Ie.GsnAddress),
        SgsnDataAddress = elements.Optional(Ie.GsnAddress),
        Qos = elements.Optional(Ie.Qos),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Imsi, Imsi)
        .Add(Ie.Area, Area)
        .Add(Ie.Recovery, Recovery)
        .Add(Ie.DataTeid, DataTeid)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.Nsapi, Nsapi)
        .Add(Ie.GsnAddress, SgsnControlAddress)
        .Add(Ie.GsnAddress, SgsnDataAddress)
        .Add(Ie.Qos, Qos);
}

/// <summary>TS 29.060 7.3.4.</summary>
public sealed record UpdatePdpContextResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.UpdatePdpContextResponse;

    public byte? Recovery { get; init; }

    public uint? DataTeid { get; init; }

    public uint? ControlTeid { get; init; }

    public uint? ChargingId { get; init; }

    public IPAddress? GgsnControlAddress { get; init; }

    public IPAddress? GgsnDataAddress { get; init; }

    public Octets? Qos { get; init; }

    internal static UpdatePdpContextResponse Read(ElementList elements) => new(elements.Required(Ie.Cause))
    {
        Recovery = elements.Optional(Ie.Recovery),
        DataTeid = elements.Optional(Ie.DataTeid),
        ControlTeid = elements.Optional(Ie.ControlTeid),
        ChargingId = elements.Optional(Ie.ChargingId),
        GgsnControlAddress = elements.Optional(Ie.GsnAddress),
        GgsnDataAddress = elements.Optional(Ie.GsnAddress),
        Qos = elements.Optional(Ie.Qos),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .Add(Ie.Recovery, Recovery)
        .Add(Ie.DataTeid, DataTeid)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.ChargingId, ChargingId)
        .Add(Ie.GsnAddress, GgsnControlAddress)
        .Add(Ie.GsnAddress, GgsnDataAddress)
        .Add(Ie.Qos, Qos);
}

/// <summary>In either direction (TS 29.060 7.3.5).</summary>
public sealed record DeletePdpContextRequest : GtpRequest<DeletePdpContextResponse>
{
    public override GtpMessageType Type => GtpMessageType.DeletePdpContextRequest;

    /// <summary>Whether all contexts that share the PDP address go.</summary>
    public bool? Teardown { get; init; }

    public required int Nsapi { get; init; }

    internal static DeletePdpContextRequest Read(ElementList elements) => new()
    {
        Teardown = elements.Optional(Ie.Teardown),
        Nsapi = elements.Required(Ie.Nsapi),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Teardown, Teardown)
        .Add(Ie.Nsapi, Nsapi);
}

/// <summary>TS 29.060 7.3.6.</summary>
public sealed record DeletePdpContextResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.DeletePdpContextResponse;

    internal static DeletePdpContextResponse Read(ElementList elements) => new(elements.Required(Ie.Cause));
}
