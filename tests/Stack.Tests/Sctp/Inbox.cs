using System.Threading.Channels;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>One end of an association, with what has arrived at it.</summary>
internal sealed class Inbox : IAssociationUser
{
    private readonly Channel<(ushort, byte[])> messages = Channel.CreateUnbounded<(ushort, byte[])>();
    private readonly TaskCompletionSource<string> closed = new();

    public Inbox(IAssociation association)
    {
        Association = association;
        association.Start(this);
    }

    public IAssociation Association { get; }

    public Task<string> Closed => closed.Task;

    /// <summary>A message with M3UA's length field, whose body is one repeated byte.</summary>
    public static byte[] Message(int length, int filler = 0)
    {
        var message = new byte[length];
        Array.Fill(message, (byte)filler);
        System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(message.AsSpan(4), length);
        return message;
    }

    public void Send(byte[] message, ushort stream = 0) => Assert.That(Association.TrySend(stream, message), Is.True);

    public async Task<(ushort Stream, byte[] Message)> NextAsync() => await messages.Reader.ReadAsync();

    public void OnMessage(ushort stream, ReadOnlyMemory<byte> message) =>
        messages.Writer.TryWrite((stream, message.ToArray()));

    public void OnClosed(string reason)
    {
        messages.Writer.Complete(new InvalidOperationException($"The association ended: {reason}."));
        closed.SetResult(reason);
    }
}
