using System.Net.Sockets;
using SuperChargerMap.Gsup.Ipa;

namespace SuperChargerMap.Gsup;

/// <summary>
/// The server's end of a connection. It asks the client's name, and passes nothing on until it has it.
/// </summary>
internal sealed class AcceptedConnection : GsupConnection
{
    private const int MaxEarlyMessages = 64;

    private readonly GsupServer server;
    private readonly ITimer identityTimer;

    // A client may send as soon as TCP is up, before it has seen our identity request.
    private readonly Queue<GsupMessage> early = new();

    public AcceptedConnection(Socket socket, GsupServer server)
        : base(socket, server.Options, server.Loop, server.Logger, server.BadInput)
    {
        this.server = server;
        identityTimer = server.Loop.After(server.Options.IdentityTimeout, () => Reject("it did not give its IPA name"));
        SendControl(IpaControl.IdentityRequest, IpaControl.WantedIdentities);
    }

    public bool IsNamed => Name.Length > 0;

    public override string ToString() => IsNamed ? $"{Name} at {Remote}" : Remote.ToString();

    private protected override bool OnControl(byte type, ReadOnlySpan<byte> body)
    {
        if (type == IpaControl.IdentityResponse && !IsNamed)
        {
            OnIdentity(IpaControl.NameIn(body));
        }
        else if (type == IpaControl.IdentityAck)
        {
            SendControl(IpaControl.IdentityAck);
        }

        return type is IpaControl.IdentityResponse or IpaControl.IdentityAck or IpaControl.Pong;
    }

    private protected override void OnMessage(GsupMessage message)
    {
        if (IsNamed)
        {
            server.Deliver(this, message);
        }
        else if (early.Count < MaxEarlyMessages)
        {
            early.Enqueue(message);
        }
        else
        {
            Report("identity", $"over {MaxEarlyMessages} messages came before the IPA identity response");
            Refuse(message, GsupCause.MessageIncompatibleWithState);
        }
    }

    private protected override void OnClosed(string reason)
    {
        identityTimer.Dispose();
        server.OnClosed(this, reason);
    }

    private void OnIdentity(string? name)
    {
        if (name is null)
        {
            Reject(
                $"its identity has no serial number or unit name of 1 to {IpaControl.MaxNameLength} ASCII characters");
            return;
        }

        Name = name;
        identityTimer.Dispose();
        server.OnNamed(this);
        while (early.TryDequeue(out var message))
        {
            Dispatch(message);
        }
    }

    private void Reject(string reason)
    {
        Report("identity", $"the connection is closed because {reason}");
        Close(reason);
    }
}
