using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Ladders;

/// <summary>An M3UA message, and the slice of it that is SCCP's user data.</summary>
internal sealed record Carrier(CapturedMessage Message, ReadOnlyMemory<byte> Data);

/// <summary>An SCCP user's message, and the M3UA messages that carried it.</summary>
internal sealed record WholeMessage(ReadOnlyMemory<byte> Data, IReadOnlyList<Carrier> Carriers)
{
    public int Bytes => Carriers.Sum(carrier => carrier.Message.Payload.Length);
}

/// <summary>
/// Joins the XUDT segments of a capture. Unlike a node, an onlooker sees a message on each hop of its way, has no
/// timer to run and nobody to return a segment to.
/// </summary>
internal sealed class SegmentJoiner(int openKept)
{
    private readonly RecentTable<(PointCode, PointCode, SccpAddress, int), Begun> open = new(openKept);

    /// <summary>How many messages have begun and not ended.</summary>
    public int Open { get; private set; }

    /// <summary>The whole message, if this packet is all of it or its last part.</summary>
    public WholeMessage? Add(ProtocolData label, SccpPacket packet, CapturedMessage captured)
    {
        var part = new WholeMessage(packet.Data, [new Carrier(captured, packet.Data)]);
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
            part = new WholeMessage(data, [.. earlier.SoFar.Carriers, .. part.Carriers]);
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
