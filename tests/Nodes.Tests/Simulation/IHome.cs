using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>The processes of the HLR: one with its disk, or front ends with their database.</summary>
internal interface IHome
{
    /// <summary>Any process that is running.</summary>
    HlrRole Hlr { get; }

    /// <summary>What the store holds at this moment.</summary>
    Subscriber? Find(Imsi imsi);

    Task StartAsync(MemoryDisk disk);

    /// <summary>Crashes every process.</summary>
    void Crash();

    /// <summary>Does some harm from which the HLR comes back.</summary>
    Task StrikeAsync();

    /// <summary>Ends early if the process crashes.</summary>
    Task ChangeAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change);
}
