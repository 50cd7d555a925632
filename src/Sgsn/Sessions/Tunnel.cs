using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>One PDP context at this SGSN.</summary>
/// <param name="teid">This node's end, for both planes.</param>
internal sealed class Tunnel(Imsi imsi, uint teid, ActivePdpContext context)
{
    public Imsi Imsi => imsi;

    public uint Teid => teid;

    public ActivePdpContext Context { get; set; } = context;

    public uint? ChargingId { get; set; }

    /// <summary>The GGSN has this tunnel, as far as this node knows, and so must be told of its end.</summary>
    public bool IsAtGgsn { get; set; }

    /// <summary>How many neighbours have been sent the context and have not said yet whether they take it.</summary>
    public int Offers { get; set; }

    /// <summary>Keeps the mobile's record from eviction (TS 23.116 clause 5.5).</summary>
    public IDisposable? Hold { get; set; }

    /// <summary>An SGSN Context Response has one octet for the length of each field.</summary>
    public bool FitsTransfer => Math.Max(Context.Address.Address.Length, Context.QosNegotiated.Length) <= byte.MaxValue;

    /// <summary>The context as provideSubscriberInfo reports it.</summary>
    public PdpContextInfo ToInfo() => new()
    {
        PdpContextIdentifier = Context.ContextId,
        PdpContextActive = true,
        PdpType = [(byte)(0xF0 | ((int)Context.Address.Type >> 8)), (byte)Context.Address.Type],
        PdpAddress = Context.Address.IpAddress is null ? default(Octets?) : Context.Address.Address,
        ApnInUse = ApnName.Encode(Context.Apn),
        Nsapi = Context.Nsapi,
        TeidForGnAndGp = OctetsOf(teid),
        GgsnAddress = GsnAddress.Encode(Context.GgsnControlAddress),
        ChargingId = ChargingId is { } id ? OctetsOf(id) : default(Octets?),
    };

    private static Octets OctetsOf(uint value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
