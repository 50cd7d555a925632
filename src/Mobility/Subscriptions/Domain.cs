namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The half of the network that a node serves. Each has its own data, age and location.</summary>
public enum Domain
{
    /// <summary>Circuit switched: the VLR.</summary>
    Cs,

    /// <summary>Packet switched: the SGSN.</summary>
    Ps,
}
