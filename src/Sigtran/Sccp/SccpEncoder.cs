namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Writes connectionless SCCP messages.</summary>
internal ref struct SccpEncoder(SccpLayout layout, Span<byte> octets)
{
    private readonly Span<byte> octets = octets;
    private int at = layout.HeaderLength;

    public static byte[] Encode(SccpPacket packet)
    {
        var layout = new SccpLayout(packet.Type);
        var optional = layout.IsExtended ? packet.OptionalParameters : [];
        var mandatoryLength = layout.Overhead(packet.Called, packet.Calling) + packet.Data.Length;
        var encoded = new byte[mandatoryLength + (optional.Count == 0 ? 0 : optional.Sum(p => 2 + p.Value.Length) + 1)];
        encoded[0] = (byte)packet.Type;
        encoded[1] = packet.IsService
            ? (byte)packet.ReturnCause
            : (byte)(packet.ProtocolClass | (packet.ReturnOnError ? SccpLayout.ReturnOption : 0));
        if (layout.IsExtended)
        {
            encoded[2] = packet.HopCounter;
        }

        var encoder = new SccpEncoder(layout, encoded);
        encoder.WriteMandatory(SccpLayout.Called, packet.Called.Encoded, 1);
        encoder.WriteMandatory(SccpLayout.Calling, packet.Calling.Encoded, 1);

        // The optional part goes last, unless the data is so long that its pointer could not reach past it.
        var optionalLast = mandatoryLength - layout.OriginOf(SccpLayout.Optional) <= layout.MaxValue;
        encoder.WriteOptional(optionalLast ? [] : optional);
        encoder.WriteMandatory(SccpLayout.Data, packet.Data.Span, layout.Width);
        encoder.WriteOptional(optionalLast ? optional : []);
        return encoded;
    }

    private void WriteMandatory(int pointer, ReadOnlySpan<byte> value, int lengthWidth)
    {
        PointHere(pointer);
        WriteValue(value, lengthWidth);
    }

    private void WriteOptional(IReadOnlyList<SccpParameter> parameters)
    {
        if (parameters.Count == 0)
        {
            return;
        }

        PointHere(SccpLayout.Optional);
        foreach (var parameter in parameters)
        {
            octets[at++] = parameter.Name;
            WriteValue(parameter.Value.Span, 1);
        }

        octets[at++] = SccpLayout.EndOfOptionalParameters;
    }

    private void WriteValue(ReadOnlySpan<byte> value, int lengthWidth)
    {
        WriteNumber(at, lengthWidth, value.Length);
        value.CopyTo(octets[(at + lengthWidth)..]);
        at += lengthWidth + value.Length;
    }

    private readonly void PointHere(int pointer) =>
        WriteNumber(layout.PointerAt(pointer), layout.Width, at - layout.OriginOf(pointer));

    private readonly void WriteNumber(int position, int width, int number)
    {
        if (number >> (8 * width) != 0)
        {
            throw new SccpFormatException($"a length or pointer of {number} does not fit this SCCP message type");
        }

        for (var i = 0; i < width; i++)
        {
            octets[position + i] = (byte)(number >> (8 * i));
        }
    }
}
