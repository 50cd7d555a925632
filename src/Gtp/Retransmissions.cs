using System.Net;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gtp;

/// <summary>The messages that are sent again and again until they are answered (TS 29.060 7.6).</summary>
internal sealed class Retransmissions(EventLoop loop, GtpOptions options, Action<IPEndPoint, byte[]> send)
{
    private readonly Dictionary<Key, Waiter> waiting = [];

    public int Count => waiting.Count;

    public bool Awaits(IPEndPoint peer, GtpMessage message) => waiting.ContainsKey(KeyOfAnswer(peer, message));

    /// <summary>Sends a message and gives its answer, whose type is always the next number.</summary>
    public Task<GtpMessage> SendAsync(IPEndPoint peer, GtpMessage message)
    {
        var key = KeyOfAnswer(peer, message);
        var bytes = message.Encode();
        var waiter = new Waiter();
        var attempts = 1;
        Fail(key, $"{peer} has started its exchange {message.Sequence} anew.");
        waiting.Add(key, waiter);
        waiter.Timer = loop.Every(options.T3, () =>
        {
            if (attempts++ < options.N3)
            {
                send(peer, bytes);
            }
            else
            {
                Fail(
                    key, $"{peer} did not answer {message.Type}, sent {options.N3} times; check its address and port.");
            }
        });
        send(peer, bytes);
        return waiter.Task;
    }

    public bool TryComplete(IPEndPoint peer, GtpMessage answer)
    {
        var teid = answer is SgsnContextAcknowledge ? answer.Teid : 0;
        var waiter = Remove(new Key(peer.Address, answer.Type, answer.Sequence, teid));
        waiter?.SetResult(answer);
        return waiter is not null;
    }

    public void FailAll(Func<IPAddress, bool> isAffected, string reason) =>
        waiting.Keys.Where(key => isAffected(key.Peer)).ToList().ForEach(key => Fail(key, reason));

    // An answer may come from any port. An acknowledge bears the peer's sequence number, so our TEID sets it apart.
    private static Key KeyOfAnswer(IPEndPoint peer, GtpMessage message) => new(
        peer.Address, message.Type + 1, message.Sequence, (message as SgsnContextResponse)?.ControlTeid ?? 0);

    private void Fail(Key key, string reason) => Remove(key)?.SetException(new GtpException(reason));

    private Waiter? Remove(Key key)
    {
        waiting.Remove(key, out var waiter);
        waiter?.Timer?.Dispose();
        return waiter;
    }

    private readonly record struct Key(IPAddress Peer, GtpMessageType Type, ushort Sequence, uint Teid);

    private sealed class Waiter : TaskCompletionSource<GtpMessage>
    {
        public ITimer? Timer { get; set; }
    }
}
