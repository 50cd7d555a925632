using System.Net;
using System.Runtime.CompilerServices;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>One kind of information element, and how its value is read and written.</summary>
internal sealed record Ie<T>(
    byte Type, Func<OctetReader, T> Read, Action<OctetWriter, T> Write, [CallerMemberName] string Name = "");

/// <summary>The information elements of TS 29.060 7.7 that our messages use.</summary>
internal static class Ie
{
    private const int ImsiSize = 8;

    public static readonly Ie<GtpCause?> Cause = Value(1, r => (GtpCause)r.Byte(), (w, cause) => w.Byte((int)cause));
    public static readonly Ie<Imsi?> Imsi = Value<Imsi>(2, ReadImsi, WriteImsi);
    public static readonly Ie<RouteingAreaIdentity?> Area = Value(3, RouteingAreaIdentity.Read, (w, a) => a.Write(w));
    public static readonly Ie<uint?> Tlli = Number(4);
    public static readonly Ie<Tmsi?> Ptmsi = Value(5, r => new Tmsi(r.UInt32()), (w, tmsi) => w.UInt32(tmsi.Value));
    public static readonly Ie<bool?> ReorderingRequired = Flag(8);
    public static readonly Ie<AuthenticationTriplet> Triplet = new(9, Vectors.ReadTriplet, Vectors.Write);
    public static readonly Ie<Octets?> PtmsiSignature = Bytes(12);
    public static readonly Ie<bool?> MsValidated = Flag(13);
    public static readonly Ie<byte?> Recovery = Value(14, r => r.Byte(), (w, count) => w.Byte(count));
    public static readonly Ie<SelectionMode?> SelectionMode =
        Value(15, r => (SelectionMode)(r.Byte() & 0x03), (w, mode) => w.Byte(0xFC | (int)mode));
    public static readonly Ie<uint?> DataTeid = Number(16);
    public static readonly Ie<uint?> ControlTeid = Number(17);
    public static readonly Ie<ForwardingTunnel> ForwardingTunnel =
        new(18, r => new(r.Byte() & 0x0F, r.UInt32()), (w, tunnel) => w.Byte(tunnel.Nsapi).UInt32(tunnel.Teid));
    public static readonly Ie<bool?> Teardown = Flag(19);
    public static readonly Ie<int?> Nsapi = Value(20, r => r.Byte() & 0x0F, (w, nsapi) => w.Byte(nsapi));
    public static readonly Ie<uint?> ChargingId = Number(127);
    public static readonly Ie<EndUserAddress> EndUserAddress = new(
        128,
        r => new EndUserAddress(Gtp.EndUserAddress.ReadType(r), r.Rest()),
        (w, address) => address.WriteType(w).Put(address.Address));
    public static readonly Ie<MmContext> MmContext = new(129, Gtp.MmContext.Read, (w, context) => context.Write(w));
    public static readonly Ie<ActivePdpContext> PdpContext = new(130, ActivePdpContext.Read, (w, pdp) => pdp.Write(w));
    public static readonly Ie<string> Apn = new(131, r => ReadApn(r.Rest()), (w, apn) => w.Put(ApnName.Encode(apn)));
    public static readonly Ie<Octets?> Pco = Bytes(132);
    public static readonly Ie<IPAddress> GsnAddress = new(133, r => ReadAddress(r.Rest()), (w, ip) => w.Put(Of(ip)));
    public static readonly Ie<AddressString?> Msisdn = Address(134);
    public static readonly Ie<Octets?> Qos = Bytes(135);
    public static readonly Ie<AuthenticationQuintuplet> Quintuplet = new(136, Vectors.ReadQuintuplet, Vectors.Write);
    public static readonly Ie<Octets?> ExtensionHeaderTypes = Bytes(141);
    public static readonly Ie<AddressString?> SgsnNumber = Address(147);

    public static IPAddress ReadAddress(Octets octets) => octets.Length is 4 or 16
        ? new IPAddress(octets.Span)
        : throw new GtpFormatException($"An IP address has 4 or 16 octets, not {octets.Length}.");

    public static Octets Of(IPAddress address) => new(address.GetAddressBytes());

    public static string ReadApn(Octets octets) => octets.Length <= 100
        ? ApnName.Decode(octets.Span)
        : throw new GtpFormatException($"An APN has at most 100 octets, not {octets.Length}.");

    private static Imsi ReadImsi(OctetReader reader) =>
        MapCodec.Imsi.TryParse(Tbcd.Decode(reader.Rest().Span), out var imsi)
            ? imsi
            : throw new GtpFormatException("An IMSI has 6 to 15 digits.");

    private static void WriteImsi(OctetWriter writer, Imsi imsi)
    {
        var digits = Tbcd.Encode(imsi.ToString());
        writer.Put(digits).Put([.. Enumerable.Repeat((byte)0xFF, ImsiSize - digits.Length)]);
    }

    private static Ie<T?> Value<T>(
        byte type, Func<OctetReader, T> read, Action<OctetWriter, T> write, [CallerMemberName] string name = "")
        where T : struct => new(type, reader => read(reader), (writer, value) => write(writer, value!.Value), name);

    private static Ie<uint?> Number(byte type, [CallerMemberName] string name = "") =>
        Value(type, r => r.UInt32(), (w, number) => w.UInt32(number), name);

    private static Ie<Octets?> Bytes(byte type, [CallerMemberName] string name = "") =>
        Value(type, r => r.Rest(), (w, octets) => w.Put(octets), name);

    private static Ie<AddressString?> Address(byte type, [CallerMemberName] string name = "") =>
        Value(type, r => new AddressString(r.Rest()), (w, address) => w.Put(address.Octets), name);

    private static Ie<bool?> Flag(byte type, [CallerMemberName] string name = "") =>
        Value(type, r => (r.Byte() & 1) == 1, (w, isSet) => w.Byte(isSet ? 0xFF : 0xFE), name);
}
