using System.Buffers.Binary;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary>Seeded messages for an HLR that are damaged at one layer, or begin something and never finish it.</summary>
internal sealed class BadTraffic(Imsi subscriber)
{
    public const int RoundSize = 1000;

    // An AARQ for networkLocUpContext-v3.
    private static readonly Octets Proposal =
        Octets.FromHex("281c060700118605010101a011600f80020780a109060704000001000103");

    private readonly Fuzzer m3ua = new(Samples("m3ua"));
    private readonly Fuzzer sccp = new(Samples("sccp"));
    private readonly Fuzzer tcap = new(Samples("tcap"));
    private readonly Fuzzer arguments =
        new([.. Corpus.Items("map-arg").Where(item => item.Opcode == 2).Select(item => item.Bytes)]);
    private int serial;

    /// <summary>M3UA goes last, since some of its damaged messages are valid ones that take the ASP down.</summary>
    public IEnumerable<byte[]> NextRound() =>
    [
        .. Many(200, () => RawPeer.WithSccp(sccp.Next())),
        .. Many(100, FirstSegment),
        .. Many(200, () => RawPeer.WithTcap(tcap.Next())),
        .. Many(200, () => RawPeer.WithTcap(Begin(NextId(), arguments.Next()))),
        .. Many(50, () => RawPeer.WithTcap(Ber.Encode(new Begin { Otid = NextId(), DialoguePortion = Proposal }))),
        .. Many(50, () => RawPeer.WithTcap(UpdateLocation(NextId()))),
        .. Many(200, () => Framed(m3ua.Next())),
    ];

    /// <summary>A good Begin, which the HLR answers with a download.</summary>
    public byte[] UpdateLocation(Octets id)
    {
        var vlr = NodeNumber.Parse(RawPeer.Vlr.Digits!, null);
        return Begin(id, Ber.Encode(new UpdateLocationArg { Imsi = subscriber, MscNumber = vlr, VlrNumber = vlr }));
    }

    private static byte[][] Samples(string layer) => [.. Corpus.Items(layer).Select(item => item.Bytes)];

    private static IEnumerable<byte[]> Many(int count, Func<byte[]> make) =>
        Enumerable.Range(0, count).Select(_ => make());

    private static byte[] Begin(Octets id, byte[] argument)
    {
        // Written out, so that the argument need not be BER: invoke id 1, operation 2.
        byte[] contents = [0x02, 0x01, 0x01, 0x02, 0x01, 0x02, .. argument];
        Octets invoke = [0xA1, 0x82, (byte)(contents.Length >> 8), (byte)contents.Length, .. contents];
        return Ber.Encode(new Begin { Otid = id, DialoguePortion = Proposal, Components = [invoke] });
    }

    /// <summary>TCP has only the length field to find the next message by, so that one is kept true.</summary>
    private static byte[] Framed(byte[] message)
    {
        Array.Resize(ref message, Math.Max(message.Length, M3uaMessage.HeaderLength));
        BinaryPrimitives.WriteInt32BigEndian(message.AsSpan(4), message.Length);
        return message;
    }

    private Octets NextId() => new(BitConverter.GetBytes(++serial));

    private byte[] FirstSegment()
    {
        var segmentation = new Segmentation(First: true, InSequence: true, Remaining: 3, Reference: ++serial);
        return RawPeer.WithSccp(new SccpPacket(SccpMessageType.Xudt, RawPeer.Hlr, RawPeer.Vlr, new byte[200])
        {
            ReturnOnError = true,
            OptionalParameters = [segmentation.ToParameter()],
        }.Encode());
    }
}
