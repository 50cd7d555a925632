using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>The message type tags of Q.773 table 8.</summary>
internal enum MessageType : byte
{
    Unidirectional = 0x61,
    Begin = 0x62,
    End = 0x64,
    Continue = 0x65,
    Abort = 0x67,
}

/// <summary>A message as the transaction sublayer sees it (Q.773 4.2.1): its other portions are only octets.</summary>
internal record struct TransactionMessage(MessageType Type)
{
    private const byte OriginTag = 0x48;
    private const byte DestinationTag = 0x49;
    private const byte CauseTag = 0x4A;
    private const byte DialogueTag = 0x6B;
    private const byte ComponentsTag = 0x6C;

    public TransactionId? Origin { get; set; }

    public TransactionId? Destination { get; set; }

    public PAbortCause? Cause { get; set; }

    /// <summary>The contents of the dialogue portion.</summary>
    public ReadOnlyMemory<byte> Dialogue { get; set; }

    /// <summary>The components of a received message, one after another.</summary>
    public ReadOnlyMemory<byte> Components { get; private set; }

    /// <summary>What is wrong with a received message. The ids are filled in as far as they can be derived.</summary>
    public PAbortCause? Fault { get; private set; }

    private readonly bool HasTheElementsOfItsType => Type switch
    {
        MessageType.Begin => Origin is not null && Destination is null && Cause is null,
        MessageType.Continue => Origin is not null && Destination is not null && Cause is null,
        MessageType.End => Origin is null && Destination is not null && Cause is null,
        MessageType.Abort => Origin is null && Destination is not null && Components.IsEmpty,
        _ => Origin is null && Destination is null && Cause is null,
    };

    public static TransactionMessage Read(ReadOnlyMemory<byte> data)
    {
        if (!Element.TryTake(ref data, out var outer))
        {
            return new TransactionMessage { Fault = PAbortCause.BadlyFormattedTransactionPortion };
        }

        var message = new TransactionMessage((MessageType)outer.Tag);
        var wellFormed = outer.IsWhole;
        var correct = true;
        var rest = outer.Contents;
        for (byte previous = 0; !rest.IsEmpty;)
        {
            if (!Element.TryTake(ref rest, out var element) || !element.IsWhole)
            {
                wellFormed = false;
                break;
            }

            // The elements come in the order of their tags, so this also finds one that is repeated.
            correct &= message.Take(element) && element.Tag > previous;
            previous = element.Tag;
        }

        message.Fault = !Enum.IsDefined(message.Type) ? PAbortCause.UnrecognizedMessageType
            : !wellFormed ? PAbortCause.BadlyFormattedTransactionPortion
            : !correct || !message.HasTheElementsOfItsType ? PAbortCause.IncorrectTransactionPortion
            : null;
        return message;
    }

    /// <summary>The size of this message with components of a given total length.</summary>
    public readonly int SizeWith(int componentsLength) => Element.SizeOf(ContentsLength(componentsLength));

    public readonly byte[] Write(ReadOnlySpan<byte[]> components)
    {
        var componentsLength = 0;
        foreach (var component in components)
        {
            componentsLength += component.Length;
        }

        var message = new byte[SizeWith(componentsLength)];
        var room = Element.WriteHeader(message, (byte)Type, ContentsLength(componentsLength));
        room = WriteId(room, OriginTag, Origin);
        room = WriteId(room, DestinationTag, Destination);
        if (Cause is { } cause)
        {
            room = Append(room, [CauseTag, 1, (byte)cause]);
        }

        if (!Dialogue.IsEmpty)
        {
            room = Append(Element.WriteHeader(room, DialogueTag, Dialogue.Length), Dialogue.Span);
        }

        if (componentsLength > 0)
        {
            room = Element.WriteHeader(room, ComponentsTag, componentsLength);
        }

        foreach (var component in components)
        {
            room = Append(room, component);
        }

        return message;
    }

    private static Span<byte> Append(Span<byte> room, scoped ReadOnlySpan<byte> octets)
    {
        octets.CopyTo(room);
        return room[octets.Length..];
    }

    private static Span<byte> WriteId(Span<byte> room, byte tag, TransactionId? id)
    {
        if (id is not { } present)
        {
            return room;
        }

        room = Element.WriteHeader(room, tag, present.Length);
        present.Write(room);
        return room[present.Length..];
    }

    private readonly int ContentsLength(int componentsLength) =>
        (Origin is { } origin ? Element.SizeOf(origin.Length) : 0)
        + (Destination is { } destination ? Element.SizeOf(destination.Length) : 0)
        + (Cause is null ? 0 : Element.SizeOf(1))
        + (Dialogue.IsEmpty ? 0 : Element.SizeOf(Dialogue.Length))
        + (componentsLength > 0 ? Element.SizeOf(componentsLength) : 0);

    private bool Take(in Element element)
    {
        switch (element.Tag)
        {
            case OriginTag:
                Origin ??= TransactionId.Read(element.Contents.Span);
                return Origin is not null;
            case DestinationTag:
                Destination ??= TransactionId.Read(element.Contents.Span);
                return Destination is not null;
            case CauseTag when element.Contents.Span is [var cause]:
                Cause = (PAbortCause)cause;
                return true;
            case DialogueTag:
                Dialogue = element.Contents;
                return true;
            case ComponentsTag:
                Components = element.Contents;
                return true;
            default:
                return false;
        }
    }
}
