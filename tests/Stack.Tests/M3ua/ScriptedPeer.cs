using System.Net;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>An association whose other end is the test.</summary>
internal sealed class ScriptedPeer(SimulatedEventLoop loop) : IAssociation
{
    private IAssociationUser user = null!;
    private int read;

    public ushort OutboundStreams { get; set; } = 17;

    public IPEndPoint Local { get; } = new(IPAddress.Loopback, 2905);

    public IPEndPoint Remote { get; } = new(IPAddress.Loopback, 2906);

    public bool IsClosed { get; private set; }

    public List<(ushort Stream, M3uaMessage Message)> Heard { get; } = [];

    public M3uaMessage Last => Heard[^1].Message;

    public int DataCount => Heard.Count(each => each.Message.Type == M3uaType.Data);

    /// <summary>Sends a message, and gives what <see cref="Take"/> then does.</summary>
    public string Say(M3uaType type, params M3uaParameter?[] parameters) => Say(M3uaMessage.Of(type, parameters));

    public string Say(M3uaMessage message) => Say(message.Encode());

    public string Say(byte[] message)
    {
        Send(message);
        return Take();
    }

    public void Send(byte[] message) =>
        loop.Do(() => user.OnMessage(message is [_, _, 1, ..] ? (ushort)1 : (ushort)0, message));

    public void Forget()
    {
        Heard.Clear();
        read = 0;
    }

    /// <summary>The messages that the link has sent since the last call, in brief.</summary>
    public string Take()
    {
        var news = Heard[read..].Select(each => Messages.Brief(each.Message));
        read = Heard.Count;
        return string.Join(", ", news);
    }

    public void Drop() => loop.Do(Close);

    public void Start(IAssociationUser user) => this.user = user;

    public bool TrySend(ushort stream, ReadOnlySpan<byte> message)
    {
        if (!IsClosed)
        {
            Heard.Add((stream, M3uaMessage.Decode(message.ToArray())));
        }

        return !IsClosed;
    }

    public void Close()
    {
        if (!IsClosed)
        {
            IsClosed = true;
            loop.Post(() => user.OnClosed("closed"));
        }
    }
}
