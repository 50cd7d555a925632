using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary>A VLR at point code 2 that writes whatever it is given to an HLR's TCP link.</summary>
internal sealed class RawPeer : IDisposable
{
    public static readonly SccpAddress Hlr = SccpAddress.E164("9990001", Subsystem.Hlr);
    public static readonly SccpAddress Vlr = SccpAddress.E164("9990021", Subsystem.Vlr);

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly TcpClient client = new() { NoDelay = true };
    private readonly BufferedStream input;

    public RawPeer(int port)
    {
        client.Connect(IPAddress.Loopback, port);
        input = new BufferedStream(client.GetStream());
    }

    /// <summary>Takes the ASP from any state to the active one.</summary>
    public static IEnumerable<byte[]> Activation =>
        new[] { M3uaType.AspDown, M3uaType.AspUp, M3uaType.AspActive }.Select(type => M3uaMessage.Of(type).Encode());

    public static byte[] WithSccp(byte[] sccp) =>
        M3uaMessage.Of(M3uaType.Data, new ProtocolData(new(2), new(1), sccp).ToParameter()).Encode();

    public static byte[] WithTcap(byte[] tcap)
    {
        var type = tcap.Length <= byte.MaxValue ? SccpMessageType.Udt : SccpMessageType.Ludt;
        return WithSccp(new SccpPacket(type, Hlr, Vlr, tcap).Encode());
    }

    /// <summary>Sends messages and a BEAT, whose answer shows that the HLR has read them all.</summary>
    public async Task ExchangeAsync(IEnumerable<byte[]> messages)
    {
        var mark = Guid.NewGuid().ToByteArray();
        var beat = M3uaMessage.Of(M3uaType.Heartbeat, new M3uaParameter(M3uaTag.HeartbeatData, mark));
        await Task.WhenAll(
            SendAsync([.. messages.Append(beat.Encode()).SelectMany(octets => octets)]),
            ReadUntilAsync(message => message.AsSpan().EndsWith(mark)));
    }

    public Task SendAsync(byte[] octets) => client.GetStream().WriteAsync(octets).AsTask();

    /// <summary>The next TCAP message that holds some octets, such as a transaction id.</summary>
    public async Task<byte[]> ReadTcapAsync(byte[] holding)
    {
        var data = await ReadUntilAsync(message => message.AsSpan().IndexOf(holding) >= 0);
        return SccpPacket.Decode(ProtocolData.From(M3uaMessage.Decode(data)).UserData).Data.ToArray();
    }

    public void Dispose()
    {
        input.Dispose();
        client.Dispose();
    }

    private async Task<byte[]> ReadUntilAsync(Predicate<byte[]> wanted)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            var message = new byte[M3uaMessage.HeaderLength];
            await input.ReadExactlyAsync(message, patience.Token);
            Array.Resize(ref message, BinaryPrimitives.ReadInt32BigEndian(message.AsSpan(4)));
            await input.ReadExactlyAsync(message.AsMemory(M3uaMessage.HeaderLength), patience.Token);
            if (wanted(message))
            {
                return message;
            }
        }
    }
}
