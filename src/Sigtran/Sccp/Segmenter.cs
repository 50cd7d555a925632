namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Puts user data into one UDT if it fits, and otherwise into XUDT segments (Q.714 4.1.1.1).</summary>
internal sealed class Segmenter(int maxMessageSize)
{
    // The name, length and value of the segmentation parameter, and the end of the optional part.
    private const int OptionalPartLength = 2 + Segmentation.Length + 1;

    private int lastReference;

    public int UnsegmentedRoom(SccpAddress called, SccpAddress calling)
    {
        var layout = new SccpLayout(SccpMessageType.Udt);
        var overhead = layout.Overhead(called, calling);
        var pointerReachesData = overhead - layout.Width - layout.OriginOf(SccpLayout.Data) <= layout.MaxValue;
        return pointerReachesData ? Math.Min(layout.MaxValue, maxMessageSize - overhead) : -1;
    }

    public static byte[] Whole(in SccpMessage message) =>
        new SccpPacket(SccpMessageType.Udt, message.Called, message.Calling, message.Data)
        {
            ProtocolClass = 1,
            ReturnOnError = true,
        }.Encode();

    public byte[][] Split(in SccpMessage message)
    {
        var room = Math.Max(0, SegmentRoom(message.Called, message.Calling));
        var data = message.Data;
        if (room == 0 || data.Length > room * Segmentation.MaxSegments)
        {
            throw new SccpRoutingException(
                ReturnCause.SegmentationFailure,
                $"{data.Length} octets for {message.Called} are too many: " +
                $"{Segmentation.MaxSegments} segments hold {room * Segmentation.MaxSegments}");
        }

        // The receiver sizes its buffer from the first segment, so no later one may be longer.
        var segments = new byte[(data.Length + room - 1) / room][];
        var size = (data.Length + segments.Length - 1) / segments.Length;
        lastReference = (lastReference + 1) & 0xFFFFFF;
        for (var i = 0; i < segments.Length; i++)
        {
            var part = data[(i * size)..Math.Min(data.Length, (i + 1) * size)];
            var remaining = segments.Length - 1 - i;
            var segmentation = new Segmentation(First: i == 0, InSequence: true, remaining, lastReference);
            segments[i] = new SccpPacket(SccpMessageType.Xudt, message.Called, message.Calling, part)
            {
                ProtocolClass = 1,
                // Only the first segment tells the user which message failed.
                ReturnOnError = i == 0,
                OptionalParameters = [segmentation.ToParameter()],
            }.Encode();
        }

        return segments;
    }

    private int SegmentRoom(SccpAddress called, SccpAddress calling)
    {
        var layout = new SccpLayout(SccpMessageType.Xudt);
        var reachOfPointer = layout.OriginOf(SccpLayout.Optional) + layout.MaxValue;
        return Math.Min(reachOfPointer, maxMessageSize - OptionalPartLength) - layout.Overhead(called, calling);
    }
}
