namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>Carries short notices between the front ends of one store. It may lose some.</summary>
public interface INoticeChannel
{
    /// <summary>A notice from any front end, this one included.</summary>
    event Action<ReadOnlyMemory<byte>>? Received;

    /// <summary>The channel works again after a time in which notices were lost.</summary>
    event Action? Restored;

    void Send(ReadOnlySpan<byte> notice);
}
