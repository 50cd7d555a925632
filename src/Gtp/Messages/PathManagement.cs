using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>Asks whether a peer is alive (TS 29.060 7.2.1).</summary>
public sealed record EchoRequest : GtpRequest<EchoResponse>
{
    public override GtpMessageType Type => GtpMessageType.EchoRequest;

    internal override void Write(ElementList elements)
    {
    }
}

/// <summary>TS 29.060 7.2.2.</summary>
public sealed record EchoResponse : GtpMessage
{
    public override GtpMessageType Type => GtpMessageType.EchoResponse;

    /// <summary>The sender's restart counter.</summary>
    public required byte Recovery { get; init; }

    internal static EchoResponse Read(ElementList elements) => new()
    {
        Recovery = elements.Required(Ie.Recovery),
    };

    internal override void Write(ElementList elements) => elements.Add(Ie.Recovery, Recovery);
}

/// <summary>Answers a message of another GTP version (TS 29.060 7.2.3).</summary>
public sealed record VersionNotSupported : GtpMessage
{
    public override GtpMessageType Type => GtpMessageType.VersionNotSupported;

    internal override void Write(ElementList elements)
    {
    }
}

/// <summary>Follows a header that had to be understood and was not (TS 29.060 7.2.4).</summary>
public sealed record SupportedExtensionHeadersNotification : GtpMessage
{
    public override GtpMessageType Type => GtpMessageType.SupportedExtensionHeadersNotification;

    public required Octets ExtensionHeaderTypes { get; init; }

    internal static SupportedExtensionHeadersNotification Read(ElementList elements) => new()
    {
        ExtensionHeaderTypes = elements.Required(Ie.ExtensionHeaderTypes),
    };

    internal override void Write(ElementList elements) => elements.Add(Ie.ExtensionHeaderTypes, ExtensionHeaderTypes);
}
