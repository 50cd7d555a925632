using System.Buffers.Binary;
using System.Threading.Channels;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.EchoPeer;

/// <summary>
/// Sends short and long messages on every stream, and checks that each stream brings its own back in order.
/// </summary>
internal sealed class Sender : IAssociationUser
{
    private static readonly int[] Lengths = [8, 153, 1500, 153, 5000];

    private readonly Channel<(ushort Stream, ReadOnlyMemory<byte> Message)> echoes =
        Channel.CreateUnbounded<(ushort, ReadOnlyMemory<byte>)>();

    private readonly TaskCompletionSource<string> closed = new();
    private readonly Random random = new(1);
    private readonly IAssociation association;
    private int rounds;

    public Sender(IAssociation association)
    {
        this.association = association;
        association.Start(this);
    }

    public async Task RoundAsync()
    {
        var awaited = new Queue<byte[]>[association.OutboundStreams];
        for (ushort stream = 0; stream < awaited.Length; stream++)
        {
            awaited[stream] = new(Lengths.Select(length => Send(stream, length)));
        }

        awaited[0].Enqueue(Send(0, Transport.MaxMessageSize));
        while (awaited.Any(messages => messages.Count > 0))
        {
            if (!await echoes.Reader.WaitToReadAsync())
            {
                throw new TransportException($"lost: {await closed.Task}");
            }

            var (stream, echo) = await echoes.Reader.ReadAsync();
            if (!awaited[stream].TryDequeue(out var sent) || !echo.Span.SequenceEqual(sent))
            {
                throw new TransportException($"stream {stream} brought a wrong echo of {echo.Length} bytes");
            }
        }

        Console.WriteLine($"round {++rounds} echoed on {awaited.Length} streams");
    }

    public Task<string> CloseAsync()
    {
        association.Close();
        return closed.Task;
    }

    public void OnMessage(ushort stream, ReadOnlyMemory<byte> message) => echoes.Writer.TryWrite((stream, message));

    public void OnClosed(string reason)
    {
        echoes.Writer.Complete();
        closed.SetResult(reason);
    }

    private byte[] Send(ushort stream, int length)
    {
        var message = new byte[length];
        random.NextBytes(message);
        BinaryPrimitives.WriteInt32BigEndian(message.AsSpan(4), length);
        association.TrySend(stream, message);
        return message;
    }
}
