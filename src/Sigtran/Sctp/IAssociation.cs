using System.Net;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>An SCTP association, or a TCP connection that stands in for one. Use it on its loop only.</summary>
public interface IAssociation
{
    /// <summary>How many streams there are to send on; a higher number means the last. TCP has one.</summary>
    ushort OutboundStreams { get; }

    IPEndPoint Local { get; }

    IPEndPoint Remote { get; }

    /// <summary>Begins to read. The user is first called in a later turn of the loop.</summary>
    void Start(IAssociationUser user);

    /// <summary>Queues a copy of a message. False if the association is closed or its queue is full.</summary>
    bool TrySend(ushort stream, ReadOnlySpan<byte> message);

    /// <summary>
    /// Sends what is queued and shuts down. No more messages are delivered, and
    /// <see cref="IAssociationUser.OnClosed"/> follows once the peer has agreed or a few seconds have passed.
    /// </summary>
    void Close();
}

/// <summary>The layer above an association. It is called on the loop, never from within its own call.</summary>
public interface IAssociationUser
{
    /// <summary>A whole message, which is the user's to keep.</summary>
    void OnMessage(ushort stream, ReadOnlyMemory<byte> message);

    /// <summary>The last call, made once, whichever side ended the association.</summary>
    void OnClosed(string reason);
}
