using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>Messages written as hex, in which "A6(...)" stands for a tag, the length and the contents.</summary>
internal static class Wire
{
    public const string ImsiElement = "80(00 01 01 00 00 00 00 F1)";

    public static Imsi Imsi { get; } = Imsi.Parse("001010000000001");

    public static AgeIndicator Age { get; } = AgeIndicator.Parse("a1a2a3a4a5a6");

    public static Octets Bytes(string notation)
    {
        while (notation.LastIndexOf('(') is >= 0 and var open)
        {
            var close = notation.IndexOf(')', open);
            var content = Octets.FromHex(notation[(open + 1)..close]);
            var length = content.Length switch
            {
                < 0x80 => $"{content.Length:X2}",
                < 0x100 => $"81{content.Length:X2}",
                _ => $"82{content.Length:X4}",
            };
            notation = notation[..open] + length + content + notation[(close + 1)..];
        }

        return Octets.FromHex(notation);
    }

    public static Octets Sequence(params string[] elements) => Bytes($"30({string.Concat(elements)})");

    /// <summary>An insertion inside a location update.</summary>
    public static InsertSubscriberDataArg Segment(params string[] elements) =>
        Ber.Decode<InsertSubscriberDataArg>(Sequence(elements).Memory);

    public static InsertSubscriberDataArg StandAlone(params string[] elements) => Segment([ImsiElement, .. elements]);

    public static DeleteSubscriberDataArg Deletion(params string[] elements) =>
        Ber.Decode<DeleteSubscriberDataArg>(Sequence([ImsiElement, .. elements]).Memory);

    public static SubscriberData Data(params string[] elements) => SubscriberData.Empty.Insert(Segment(elements));

    public static string Context(int id, string apn) =>
        $"30(02({id:X2}) 90(F121) 92(23921F) 94({ApnName.Encode(apn)}))";

    /// <summary>What a node holds after the messages have crossed the wire.</summary>
    public static SubscriberData After(this SubscriberData held, DataUpdate update) => update.Deletions
        .Select(message => Ber.Decode<DeleteSubscriberDataArg>(Ber.Encode(message)))
        .Aggregate(held, (data, message) => data.Delete(message))
        .After(update.Insertions);

    public static SubscriberData After(this SubscriberData held, IEnumerable<InsertSubscriberDataArg> insertions) =>
        insertions
            .Select(message => Ber.Decode<InsertSubscriberDataArg>(Ber.Encode(message)))
            .Aggregate(held, (data, message) => data.Insert(message));
}
