using System.Net;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>A PDP context as it follows a mobile to its new SGSN (TS 29.060 7.7.29).</summary>
public sealed record ActivePdpContext
{
    private const int ExtendedAddressBit = 0x80;
    private const int VplmnAddressBit = 0x40;
    private const int InactiveBit = 0x20;
    private const int ReorderingBit = 0x10;
    private const int LowBits = 0x0F;

    public required int Nsapi { get; init; }

    public int Sapi { get; init; } = 3;

    public bool VplmnAddressAllowed { get; init; }

    /// <summary>The activity status indicator: the context has no radio bearer.</summary>
    public bool IsInactive { get; init; }

    public bool ReorderingRequired { get; init; }

    /// <summary>Each profile is the allocation/retention priority, then TS 24.008 10.5.6.5 from its octet 3.</summary>
    public required Octets QosSubscribed { get; init; }

    public required Octets QosRequested { get; init; }

    public required Octets QosNegotiated { get; init; }

    public ushort SequenceDown { get; init; }

    public ushort SequenceUp { get; init; }

    public byte SendNpdu { get; init; }

    public byte ReceiveNpdu { get; init; }

    public required uint GgsnControlTeid { get; init; }

    public required uint GgsnDataTeid { get; init; }

    /// <summary>The identifier of the context in the subscription.</summary>
    public required byte ContextId { get; init; }

    public required EndUserAddress Address { get; init; }

    public required IPAddress GgsnControlAddress { get; init; }

    public required IPAddress GgsnDataAddress { get; init; }

    public required string Apn { get; init; }

    /// <summary>The two octets of the transaction identifier.</summary>
    public ushort TransactionId { get; init; }

    /// <summary>The second address of a dual-stack context, as it came: type number, length and address.</summary>
    public Octets SecondAddress { get; init; }

    internal static ActivePdpContext Read(OctetReader reader)
    {
        var flags = reader.Byte();
        return new ActivePdpContext
        {
            Nsapi = flags & LowBits,
            VplmnAddressAllowed = (flags & VplmnAddressBit) != 0,
            IsInactive = (flags & InactiveBit) != 0,
            ReorderingRequired = (flags & ReorderingBit) != 0,
            Sapi = reader.Byte() & LowBits,
            QosSubscribed = reader.Counted(),
            QosRequested = reader.Counted(),
            QosNegotiated = reader.Counted(),
            SequenceDown = reader.UInt16(),
            SequenceUp = reader.UInt16(),
            SendNpdu = reader.Byte(),
            ReceiveNpdu = reader.Byte(),
            GgsnControlTeid = reader.UInt32(),
            GgsnDataTeid = reader.UInt32(),
            ContextId = reader.Byte(),
            Address = new EndUserAddress(EndUserAddress.ReadType(reader), reader.Counted()),
            GgsnControlAddress = Ie.ReadAddress(reader.Counted()),
            GgsnDataAddress = Ie.ReadAddress(reader.Counted()),
            Apn = Ie.ReadApn(reader.Counted()),

            // Release 99 nodes may leave the second octet out.
            TransactionId = (ushort)((reader.Byte() << 8) | (reader.IsAtEnd ? 0 : reader.Byte())),
            SecondAddress = (flags & ExtendedAddressBit) != 0 ? reader.Rest() : default,
        };
    }

    internal void Write(OctetWriter writer)
    {
        var flags = (SecondAddress.IsEmpty ? 0 : ExtendedAddressBit)
            | (VplmnAddressAllowed ? VplmnAddressBit : 0)
            | (IsInactive ? InactiveBit : 0)
            | (ReorderingRequired ? ReorderingBit : 0);
        writer.Byte(flags | (Nsapi & LowBits)).Byte(Sapi);
        writer.Counted(QosSubscribed).Counted(QosRequested).Counted(QosNegotiated);
        writer.UInt16(SequenceDown).UInt16(SequenceUp).Byte(SendNpdu).Byte(ReceiveNpdu);
        writer.UInt32(GgsnControlTeid).UInt32(GgsnDataTeid).Byte(ContextId);
        Address.WriteType(writer).Counted(Address.Address);
        writer.Counted(Ie.Of(GgsnControlAddress)).Counted(Ie.Of(GgsnDataAddress)).Counted(ApnName.Encode(Apn));
        writer.UInt16(TransactionId).Put(SecondAddress);
    }
}
