using SuperChargerMap.Node.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Ladders;

/// <summary>A step with the message that it stands for.</summary>
internal sealed record StepMessage(LadderStep Step, DecodedTcap Tcap, WholeMessage Whole);

/// <summary>Turns the messages of a capture into steps: one for each TCAP message.</summary>
/// <param name="idsKept">How many transaction ids it remembers at least.</param>
/// <param name="openKept">How many messages that still lack a segment it remembers at least.</param>
internal sealed class LadderReader(int idsKept = 100_000, int openKept = 100_000)
{
    private readonly SegmentJoiner segments = new(openKept);
    private readonly DialogueTracker dialogues = new(idsKept);

    /// <summary>Whether keys and vectors are overwritten, in the given messages themselves.</summary>
    public bool BlanksSecrets { get; init; }

    /// <summary>How many M3UA messages were malformed, or carried something other than TCAP to an SCCP user.</summary>
    public int Unreadable { get; private set; }

    /// <summary>The packet number of the first of those, and what is wrong with it.</summary>
    public string? FirstUnreadable { get; private set; }

    /// <summary>How many segmented messages still lack a segment.</summary>
    public int Incomplete => segments.Open;

    /// <exception cref="CaptureException">The file is not a capture, or not all of it can be read.</exception>
    public static IReadOnlyList<LadderStep> Read(string path) => [.. new LadderReader().Steps(PcapReader.Read(path))];

    /// <summary>Reads lazily. A later call goes on with the dialogues of an earlier one.</summary>
    public IEnumerable<LadderStep> Steps(IEnumerable<CapturedMessage> capture) =>
        capture.Where(message => message.Protocol == CapturedProtocol.M3ua)
            .Select(message => TryRead(message)?.Step)
            .OfType<LadderStep>();

    /// <summary>Takes the next M3UA message. Null unless it completes a TCAP message that can be read.</summary>
    public StepMessage? TryRead(CapturedMessage captured)
    {
        try
        {
            return Read(captured);
        }
        catch (Exception fault) when (fault is FormatException or BerException)
        {
            Unreadable++;
            FirstUnreadable ??= $"packet {captured.Frame}: {fault.Message}";
            return null;
        }
    }

    private static Party PartyOf(PointCode pointCode, SccpAddress address) =>
        new(pointCode, address.Digits, address.Subsystem);

    private StepMessage? Read(CapturedMessage captured)
    {
        var m3ua = M3uaMessage.Decode(captured.Payload);
        if (m3ua.Type != M3uaType.Data
            || ProtocolData.From(m3ua) is not { ServiceIndicator: ProtocolData.SccpIndicator } label)
        {
            return null;
        }

        var packet = SccpPacket.Decode(label.UserData);
        if (packet.Called.Subsystem == Subsystem.Management
            || segments.Add(label, packet, captured) is not { } whole)
        {
            return null;
        }

        // A returned message travels towards the party that wrote it.
        var (from, to) = (PartyOf(label.Origin, packet.Calling), PartyOf(label.Destination, packet.Called));
        var (writer, reader) = packet.IsService ? (to, from) : (from, to);
        var tcap = Decode();
        if (BlanksSecrets && Secrets.Blank(tcap, whole))
        {
            tcap = Decode();
        }

        var sender = dialogues.Track(tcap, writer, reader);
        var step = new LadderStep(captured.Time, from, to, tcap.Kind, sender.Dialogue)
        {
            Components = sender.Dialogue.Follow(tcap, sender.IsInitiator),
            Note = packet.IsService ? $"returned: {Json.Name(packet.ReturnCause)}" : StepNotes.Of(tcap),
            IsReturned = packet.IsService,
            Segments = whole.Carriers.Count,
            Bytes = whole.Bytes,
        };
        return new StepMessage(step, tcap, whole);

        DecodedTcap Decode() => new(
            whole.Data, message => dialogues.Find(message, writer, reader)?.Syntax ?? MapSyntax.Between(packet));
    }
}
