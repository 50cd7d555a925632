using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>The MAP dialogue PDUs (TS 29.002 17.4), which travel as user information in TCAP's.</summary>
internal static class DialoguePdus
{
    private static readonly ObjectId Syntax = ObjectId.Parse("0.4.0.0.1.1.1.1");

    public static External UserAbort { get; } =
        Wrap(new() { MapUserAbort = new() { MapUserAbortChoice = new() { UserSpecificReason = true } } });

    public static External AbnormalDialogue { get; } = ProviderAbort(MapProviderAbortReason.AbnormalDialogue);

    public static External InvalidPdu { get; } = ProviderAbort(MapProviderAbortReason.InvalidPdu);

    /// <summary>Null if there is no reference, because a MAP-OPEN has nothing else to say.</summary>
    public static External? Open(AddressString? to, AddressString? from) => to is null && from is null
        ? null
        : Wrap(new() { MapOpen = new() { DestinationReference = to, OriginationReference = from } });

    /// <summary>
    /// False for a MAP PDU that is not a sound MAP-OPEN. Information in another syntax is passed over.
    /// </summary>
    public static bool TryReadOpen(ValueList<External>? information, out MapOpenInfo? opening)
    {
        opening = null;
        if (information?.FirstOrDefault(static each => each.DirectReference == Syntax) is not { Encoding: var value })
        {
            return true;
        }

        try
        {
            var pdu = value.SingleAsn1Type ?? value.OctetAligned ?? default;
            opening = Ber.Decode<MapDialoguePdu>(pdu.Memory).MapOpen;
            return opening is not null;
        }
        catch (BerException)
        {
            return false;
        }
    }

    private static External ProviderAbort(MapProviderAbortReason reason) =>
        Wrap(new() { MapProviderAbort = new() { MapProviderAbortReason = reason } });

    private static External Wrap(MapDialoguePdu pdu) =>
        new() { DirectReference = Syntax, Encoding = new() { SingleAsn1Type = new Octets(Ber.Encode(pdu)) } };
}
