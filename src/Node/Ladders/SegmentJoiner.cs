using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Ladders;

/// <summary>An SCCP user's message, and the number and total length of the M3UA messages that carried it.</summary>
internal sealed record WholeMessage(ReadOnlyMemory<byte> Data, int Segments, int Bytes);

/// <summary>
/// Joins the XUDT segments of a capture. Unlike a node, an onlooker sees a message on each hop of its way, has no
/// timer to run and nobody to return a segment to.
/// </summary>
internal sealed class SegmentJoiner
{
    private readonly RecentTable<(PointCode, PointCode, SccpAddress, int), Begun> open = new();

    /// <summary>How many messages have begun and not ended.</summary>
    public int Open { get; private set; }

    /// <summary>The whole message, if this packet is all of it or its last part.</summary>
    public WholeMessage? Add(ProtocolData label, SccpPacket packet, int bytes)
    {
        var part = new WholeMessage(packet.Data, Segments: 1, bytes);
        if (packet.Segmentation is not { } segment)
        {
            return part;
        }

        var key = (label.Origin, label.Destination, packet.Calling, segment.Reference);
        if (segment.First)
        {
            Open++;
        }
        else
        {
            if (open.Find(key) is not { } earlier || earlier.Remaining != segment.Remaining + 1)
            {
                return null;
            }

            byte[] data = [.. earlier.SoFar.Data.Span, .. packet.Data.Span];
            part = new WholeMessage(data, earlier.SoFar.Segments + 1, earlier.SoFar.Bytes + bytes);
        }

        if (segment.Remaining > 0)
        {
            open.Set(key, new Begun(part, segment.Remaining));
            return null;
        }

        open.Remove(key);
        Open--;
        return part;
    }

    private sealed record Begun(WholeMessage SoFar, int Remaining);
}
