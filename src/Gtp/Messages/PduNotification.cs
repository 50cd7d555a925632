using System.Net;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>The GGSN has a packet for a mobile that has no context (TS 29.060 7.3.8).</summary>
public sealed record PduNotificationRequest : GtpRequest<PduNotificationResponse>
{
    public override GtpMessageType Type => GtpMessageType.PduNotificationRequest;

    public required Imsi Imsi { get; init; }

    public required uint ControlTeid { get; init; }

    public required EndUserAddress EndUserAddress { get; init; }

    public required string Apn { get; init; }

    public Octets? Pco { get; init; }

    public required IPAddress GgsnControlAddress { get; init; }

    internal override uint? AnswerTeid => ControlTeid;

    internal static PduNotificationRequest Read(ElementList elements) => new()
    {
        Imsi = elements.Required(Ie.Imsi),
        ControlTeid = elements.Required(Ie.ControlTeid),
        EndUserAddress = elements.Required(Ie.EndUserAddress),
        Apn = elements.Required(Ie.Apn),
        Pco = elements.Optional(Ie.Pco),
        GgsnControlAddress = elements.Required(Ie.GsnAddress),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Imsi, Imsi)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.EndUserAddress, EndUserAddress)
        .Add(Ie.Apn, Apn)
        .Add(Ie.Pco, Pco)
        .Add(Ie.GsnAddress, GgsnControlAddress);
}

/// <summary>TS 29.060 7.3.9.</summary>
public sealed record PduNotificationResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.PduNotificationResponse;

    internal static PduNotificationResponse Read(ElementList elements) => new(elements.Required(Ie.Cause));
}

/// <summary>The SGSN accepted a notification, but the mobile activated no context (TS 29.060 7.3.10).</summary>
public sealed record PduNotificationRejectRequest : GtpRequest<PduNotificationRejectResponse>
{
    public override GtpMessageType Type => GtpMessageType.PduNotificationRejectRequest;

    public required GtpCause Cause { get; init; }

    /// <summary>The GGSN's, from the notification.</summary>
    public required uint ControlTeid { get; init; }

    public required EndUserAddress EndUserAddress { get; init; }

    public required string Apn { get; init; }

    internal static PduNotificationRejectRequest Read(ElementList elements) => new()
    {
        Cause = elements.Required(Ie.Cause),
        ControlTeid = elements.Required(Ie.ControlTeid),
        EndUserAddress = elements.Required(Ie.EndUserAddress),
        Apn = elements.Required(Ie.Apn),
    };

    internal override void Write(ElementList elements) => elements
        .Add(Ie.Cause, Cause)
        .Add(Ie.ControlTeid, ControlTeid)
        .Add(Ie.EndUserAddress, EndUserAddress)
        .Add(Ie.Apn, Apn);
}

/// <summary>TS 29.060 7.3.11.</summary>
public sealed record PduNotificationRejectResponse(GtpCause Cause) : GtpResponse(Cause)
{
    public override GtpMessageType Type => GtpMessageType.PduNotificationRejectResponse;

    internal static PduNotificationRejectResponse Read(ElementList elements) => new(elements.Required(Ie.Cause));
}
