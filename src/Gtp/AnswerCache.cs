using System.Buffers.Binary;
using System.Net;
using System.Security.Cryptography;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gtp;

/// <summary>Remembers answers, so that a repeated message gets the same one and has no second effect (7.6).</summary>
internal sealed class AnswerCache(EventLoop loop, GtpOptions options)
{
    // The peer's timers may be longer than ours.
    private readonly TimeSpan lifetime = options.T3 * options.N3 * 2;

    private readonly Dictionary<Key, Entry> entries = [];
    private readonly Queue<(Key Key, TimeSpan Expiry)> byAge = new();

    /// <summary>Finds a message that was seen before, or else remembers it.</summary>
    /// <returns>Whether it is new.</returns>
    public bool TryAdd(IPEndPoint peer, GtpMessage message, out Entry entry)
    {
        Forget(keepAtMost: options.MaxRemembered);
        var key = KeyOf(peer, message);
        if (entries.TryGetValue(key, out entry!))
        {
            return false;
        }

        Forget(keepAtMost: options.MaxRemembered - 1);
        entries[key] = entry = new Entry();
        byAge.Enqueue((key, loop.Elapsed + lifetime));
        return true;
    }

    public byte[]? AnswerTo(IPEndPoint peer, GtpMessage message) =>
        entries.GetValueOrDefault(KeyOf(peer, message))?.Answer;

    // Sequence numbers come round within seconds under load, so the whole message counts. Only its hash is kept,
    // which bounds an entry however long the message was.
    private static Key KeyOf(IPEndPoint peer, GtpMessage message) =>
        new(peer, BinaryPrimitives.ReadUInt128BigEndian(SHA256.HashData(message.Encode())));

    private void Forget(int keepAtMost)
    {
        while (byAge.TryPeek(out var oldest) && (byAge.Count > keepAtMost || oldest.Expiry <= loop.Elapsed))
        {
            entries.Remove(byAge.Dequeue().Key);
        }
    }

    public sealed class Entry
    {
        /// <summary>Null while the request is still being served.</summary>
        public byte[]? Answer { get; set; }
    }

    private readonly record struct Key(IPEndPoint Peer, UInt128 Message);
}
