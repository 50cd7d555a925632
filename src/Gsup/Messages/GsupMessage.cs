using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>
/// A message of Osmocom's Generic Subscriber Update Protocol. Any element may appear in any message, so one type
/// serves them all.
/// </summary>
public sealed record GsupMessage(GsupMessageType Type, Imsi Imsi)
{
    private const int KindMask = 0b11;
    private const int ErrorKind = 0b01;
    private const int ResultKind = 0b10;

    private readonly RareElements rare;

    public GsupCause? Cause { get; init; }

    public GsupDomain? Domain { get; init; }

    public GsupMessageClass? MessageClass { get; init; }

    public GsupNumber? Msisdn { get; init; }

    public AddressString? HlrNumber
    {
        get => rare[Tag.HlrNumber] is { } octets ? new AddressString(octets) : null;
        init => rare = rare.With(Tag.HlrNumber, value?.Octets);
    }

    public GsupCancelType? CancelType { get; init; }

    public bool FreezePtmsi { get; init; }

    /// <summary>Whether <see cref="PdpContexts"/> replaces the receiver's list.</summary>
    public bool PdpInfoComplete { get; init; }

    /// <summary>Osmocom's programs refuse a message with more than <see cref="GsupPdpInfo.MaxInMessage"/>.</summary>
    public ValueList<GsupPdpInfo> PdpContexts { get; init; } = [];

    /// <summary>The contexts that Delete Data withdraws.</summary>
    public ValueList<byte> PdpContextIds { get; init; } = [];

    public Octets? ChargingCharacteristics
    {
        get => rare[Tag.ChargingCharacteristics];
        init => rare = rare.With(Tag.ChargingCharacteristics, value);
    }

    public Octets? Pco { get => rare[Tag.Pco]; init => rare = rare.With(Tag.Pco, value); }

    public byte? VectorsRequested { get; init; }

    public ValueList<GsupAuthTuple> AuthTuples { get; init; } = [];

    /// <summary>With <see cref="Rand"/>, asks for resynchronisation.</summary>
    public Octets? Auts { get => rare[Tag.Auts]; init => rare = rare.With(Tag.Auts, value); }

    public Octets? Rand { get => rare[Tag.Rand]; init => rare = rare.With(Tag.Rand, value); }

    public ValueList<GsupRat> SupportedRats { get; init; } = [];

    public GsupRat? CurrentRat { get; init; }

    public uint? SessionId { get; init; }

    public GsupSessionState? SessionState { get; init; }

    /// <summary>A component of TS 24.080: a supplementary service or USSD operation.</summary>
    public Octets? SsInfo { get => rare[Tag.SsInfo]; init => rare = rare.With(Tag.SsInfo, value); }

    public byte? SmReference { get; init; }

    /// <summary>SM-RP-DA: one octet for the kind of address, then the address.</summary>
    public Octets? SmDestination { get => rare[Tag.SmDestination]; init => rare = rare.With(Tag.SmDestination, value); }

    /// <summary>SM-RP-OA, in the form of <see cref="SmDestination"/>.</summary>
    public Octets? SmOriginator { get => rare[Tag.SmOriginator]; init => rare = rare.With(Tag.SmOriginator, value); }

    public Octets? SmUserData { get => rare[Tag.SmUserData]; init => rare = rare.With(Tag.SmUserData, value); }

    public byte? SmMoreMessages { get; init; }

    public byte? SmCause { get; init; }

    public GsupAlertReason? SmAlertReason { get; init; }

    public GsupNumber? Imei
    {
        get => rare[Tag.Imei] is { } octets ? new GsupNumber(octets) : null;
        init => rare = rare.With(Tag.Imei, value?.Octets);
    }

    public GsupImeiResult? ImeiResult { get; init; }

    public IpaName? SourceName
    {
        get => rare[Tag.SourceName] is { } octets ? new IpaName(octets) : null;
        init => rare = rare.With(Tag.SourceName, value?.Octets);
    }

    public IpaName? DestinationName
    {
        get => rare[Tag.DestinationName] is { } octets ? new IpaName(octets) : null;
        init => rare = rare.With(Tag.DestinationName, value?.Octets);
    }

    /// <summary>One octet for the access network protocol, then its message.</summary>
    public Octets? AnApdu { get => rare[Tag.AnApdu]; init => rare = rare.With(Tag.AnApdu, value); }

    public byte? RrCause { get; init; }

    public byte? BssapCause { get; init; }

    public byte? SessionManagementCause { get; init; }

    /// <summary>The elements that have no property here. They are encoded last.</summary>
    public ValueList<GsupElement> Unknown { get; init; } = [];

    public bool IsRequest => ((int)Type & KindMask) == 0;

    public bool IsError => ((int)Type & KindMask) == ErrorKind;

    /// <summary>Whether this is a result. The routing error is none, although its type ends as theirs do.</summary>
    public bool IsResult => ((int)Type & KindMask) == ResultKind && Type != GsupMessageType.RoutingError;

    internal GsupMessageType RequestType => (GsupMessageType)((int)Type & ~KindMask);

    /// <summary>Reads a message without its IPA header. Its elements go on referring to the given memory.</summary>
    /// <exception cref="GsupFormatException">The bytes are not a GSUP message.</exception>
    public static GsupMessage Decode(ReadOnlyMemory<byte> bytes) => GsupDecoder.Decode(bytes);

    /// <exception cref="ArgumentException">An element is longer than 255 octets.</exception>
    public byte[] Encode()
    {
        var writer = new ElementWriter();
        GsupEncoder.Encode(this, writer);
        return writer.Written.ToArray();
    }

    /// <summary>
    /// The bare result of this request: same subscriber, class and session, addressed back to its source.
    /// </summary>
    public GsupMessage Result() => Answer(ResultKind);

    /// <summary>The error of this request. Like the result, it ends the session if there is one.</summary>
    public GsupMessage Error(GsupCause cause) => Answer(ErrorKind) with { Cause = cause };

    private GsupMessage Answer(int kind) => new((GsupMessageType)((int)RequestType | kind), Imsi)
    {
        MessageClass = MessageClass,
        SessionId = SessionId,
        SessionState = SessionState is null ? null : GsupSessionState.End,
        SmReference = SmReference,
        SourceName = DestinationName,
        DestinationName = SourceName,
    };
}
