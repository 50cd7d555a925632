using System.Globalization;
using System.Text;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

/// <summary>Builds the TPDUs of one short message (TS 23.040 9.2.2), in the default alphabet or else UCS2.</summary>
public static class TextTpdu
{
    private const byte DeliverWithNoMoreMessages = 0x04;
    private const byte SubmitWithoutValidity = 0x01;
    private const byte MessageReference = 0x00;
    private const byte PlainProtocol = 0x00;
    private const byte DefaultAlphabet = 0x00;
    private const byte Ucs2 = 0x08;
    private const int MostOctets = 140;

    /// <exception cref="FormatException">The text does not fit one message.</exception>
    public static Octets Deliver(Msisdn from, string text, DateTimeOffset time)
    {
        var (scheme, userData) = UserData(text);
        var stamp = Tbcd.Encode(time.UtcDateTime.ToString("yyMMddHHmmss'00'", CultureInfo.InvariantCulture));
        return [DeliverWithNoMoreMessages, .. Address(from), PlainProtocol, scheme, .. stamp, .. userData];
    }

    /// <exception cref="FormatException">The text does not fit one message.</exception>
    public static Octets Submit(Msisdn to, string text)
    {
        var (scheme, userData) = UserData(text);
        return [SubmitWithoutValidity, MessageReference, .. Address(to), PlainProtocol, scheme, .. userData];
    }

    private static Octets Address(Msisdn number) => [(byte)number.Length, .. ((AddressString)number).Octets];

    /// <summary>
    /// The user data after its length, which counts septets in the default alphabet and octets in UCS2.
    /// </summary>
    private static (byte Scheme, Octets UserData) UserData(string text)
    {
        var septets = MessageText.Septets(text);
        var octets = septets is null ? new Octets(Encoding.BigEndianUnicode.GetBytes(text)) : MessageText.Pack(septets);
        if (octets.Length > MostOctets)
        {
            throw new FormatException(
                "the text is too long for one message: give at most 160 characters of the GSM alphabet, or 70 others");
        }

        return (septets is null ? Ucs2 : DefaultAlphabet, [(byte)(septets?.Length ?? octets.Length), .. octets]);
    }
}
