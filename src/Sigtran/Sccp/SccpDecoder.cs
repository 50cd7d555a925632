namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Reads connectionless SCCP messages.</summary>
internal static class SccpDecoder
{
    public static SccpPacket Decode(ReadOnlyMemory<byte> encoded)
    {
        var octets = encoded.Span;
        if (octets.IsEmpty)
        {
            throw new SccpFormatException("the SCCP message is empty");
        }

        var type = (SccpMessageType)octets[0];
        if (!Enum.IsDefined(type))
        {
            throw new SccpFormatException($"SCCP message type 0x{octets[0]:x2} is not a connectionless one");
        }

        var layout = new SccpLayout(type);
        if (octets.Length < layout.HeaderLength)
        {
            throw new SccpFormatException($"the SCCP message ends after {octets.Length} octets, inside its header");
        }

        var service = type is SccpMessageType.Udts or SccpMessageType.Xudts or SccpMessageType.Ludts;
        if (!service && (octets[1] & 0xF) > 1)
        {
            throw new SccpFormatException($"protocol class {octets[1] & 0xF} is not a connectionless one");
        }

        var called = Mandatory(encoded, layout, SccpLayout.Called, "called party address");
        var calling = Mandatory(encoded, layout, SccpLayout.Calling, "calling party address");
        var data = Mandatory(encoded, layout, SccpLayout.Data, "data");
        return new SccpPacket(type, SccpAddress.Decode(called.Span), SccpAddress.Decode(calling.Span), data)
        {
            ProtocolClass = (byte)(service ? 0 : octets[1] & 0xF),
            ReturnOnError = !service && (octets[1] & SccpLayout.ReturnOption) != 0,
            ReturnCause = (ReturnCause)(service ? octets[1] : 0),
            HopCounter = layout.IsExtended ? octets[2] : SccpPacket.MaxHops,
            OptionalParameters = layout.IsExtended ? Optional(encoded, layout) : Array.Empty<SccpParameter>(),
        };
    }

    private static ReadOnlyMemory<byte> Mandatory(
        ReadOnlyMemory<byte> encoded,
        SccpLayout layout,
        int pointer,
        string name)
    {
        var start = Follow(encoded.Span, layout, pointer, name);
        return Value(encoded, start, pointer == SccpLayout.Data ? layout.Width : 1, name);
    }

    private static SccpParameter[] Optional(ReadOnlyMemory<byte> encoded, SccpLayout layout)
    {
        var octets = encoded.Span;
        if (Number(octets, layout.PointerAt(SccpLayout.Optional), layout.Width) == 0)
        {
            return [];
        }

        // Some stacks leave out the octet that ends the optional part, so the end of the message ends it too.
        var parameters = new List<SccpParameter>();
        var at = Follow(octets, layout, SccpLayout.Optional, "optional part");
        while (at < octets.Length && octets[at] != SccpLayout.EndOfOptionalParameters)
        {
            var value = Value(encoded, at + 1, 1, "optional parameter");
            if (octets[at] == SccpParameter.SegmentationName && value.Length != Segmentation.Length)
            {
                throw new SccpFormatException($"the segmentation parameter has {value.Length} octets instead of 4");
            }

            parameters.Add(new SccpParameter(octets[at], value));
            at += 2 + value.Length;
        }

        return [.. parameters];
    }

    private static int Follow(ReadOnlySpan<byte> octets, SccpLayout layout, int pointer, string name)
    {
        var start = layout.OriginOf(pointer) + Number(octets, layout.PointerAt(pointer), layout.Width);
        return start >= layout.HeaderLength && start <= octets.Length
            ? start
            : throw new SccpFormatException($"the pointer to the {name} leads outside the body of the message");
    }

    private static ReadOnlyMemory<byte> Value(ReadOnlyMemory<byte> encoded, int lengthAt, int width, string name)
    {
        var start = lengthAt + width;
        var length = start <= encoded.Length ? Number(encoded.Span, lengthAt, width) : 0;
        return start + length <= encoded.Length
            ? encoded.Slice(start, length)
            : throw new SccpFormatException($"the {name} runs past the end of the message");
    }

    private static int Number(ReadOnlySpan<byte> octets, int at, int width) =>
        width == 1 ? octets[at] : octets[at] | (octets[at + 1] << 8);
}
