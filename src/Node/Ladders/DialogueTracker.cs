using SuperChargerMap.Node.Decode;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Ladders;

/// <summary>
/// Finds the dialogue of each message by its transaction ids. Nodes choose their ids independently, so an id counts
/// together with the node that chose it.
/// </summary>
internal sealed class DialogueTracker(int idsKept)
{
    private readonly RecentTable<(object Node, Octets Id), Side> sides = new(idsKept);
    private readonly RecentTable<Octets, Side> latest = new(idsKept);
    private int count;

    /// <summary>The dialogue to which a message belongs, if an earlier message has shown it.</summary>
    public TracedDialogue? Find(DecodedTcap message, Party from, Party to) => Sender(message, from, to)?.Dialogue;

    /// <summary>The dialogue of a message, which is a new one if need be, and whether its initiator sent it.</summary>
    public Side Track(DecodedTcap message, Party from, Party to)
    {
        var sender = Sender(message, from, to)
            ?? new Side(new TracedDialogue(++count, message.Syntax), IsInitiator: message.Kind == TcapKind.Begin);
        Remember(from, message.OriginId, sender);
        Remember(to, message.DestinationId, sender.Peer);
        return sender;
    }

    // A title stays the same across the STPs on the way, where a point code does not.
    private static object NodeOf(Party party) => (object?)party.Title ?? party.PointCode;

    private Side? Sender(DecodedTcap message, Party from, Party to)
    {
        if (message.DestinationId is { } id)
        {
            // The title that is called may differ from the one that was calling, if a node on the way changes it.
            return (sides.Find((NodeOf(to), id)) ?? latest.Find(id))?.Peer;
        }

        // A Begin that is seen again before any answer is the same one: on its next hop, or returned by SCCP.
        return message.OriginId is { } own
            && sides.Find((NodeOf(from), own)) is { IsInitiator: true, Dialogue.IsAnswered: false } side
                ? side
                : null;
    }

    private void Remember(Party party, Octets? id, Side side)
    {
        if (id is { } present)
        {
            sides.Set((NodeOf(party), present), side);
            latest.Set(present, side);
        }
    }

    /// <summary>One of the two ends of a dialogue.</summary>
    public sealed record Side(TracedDialogue Dialogue, bool IsInitiator)
    {
        public Side Peer => this with { IsInitiator = !IsInitiator };
    }
}
