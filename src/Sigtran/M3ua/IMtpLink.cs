namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>What SCCP needs of a signalling link. Every member is used on the event loop.</summary>
public interface IMtpLink
{
    /// <summary>The name by which routes know the link.</summary>
    string Name { get; }

    /// <summary>The point code at the other end, which is the destination when a route names none.</summary>
    PointCode? Peer { get; }

    Action<IMtpLink, MtpMessage>? Received { get; set; }

    /// <summary>Whether the link is active and the destination is not known to be unavailable through it.</summary>
    bool CanReach(PointCode destination);

    /// <summary>Sends a message. False if its destination cannot be reached or the send queue is full.</summary>
    bool TrySend(in MtpMessage message);
}
