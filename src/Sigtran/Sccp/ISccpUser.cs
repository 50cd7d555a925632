namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>A subsystem. It is called on the event loop, and may keep the data that it is given.</summary>
public interface ISccpUser
{
    /// <summary>N-UNITDATA: a whole message, reassembled if it came in segments.</summary>
    void OnMessage(in SccpMessage message);

    /// <summary>
    /// N-NOTICE: a message of ours came back. Its addresses are as we sent them, so <c>Called</c> is the party that
    /// was not reached. Of a segmented message the data is only the first segment.
    /// </summary>
    void OnReturned(in SccpMessage message, ReturnCause cause);
}
