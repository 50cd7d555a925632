using System.Net;
using System.Text.Json;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>An association as a pipe for M3UA messages: it chooses streams, and counts and captures all.</summary>
internal sealed class M3uaChannel(LinkContext link, IAssociation transport)
{
    private const ushort ManagementStream = 0;

    /// <summary>How much of an offending message an Error repeats.</summary>
    private const int DiagnosticLength = 40;

    // The common header, network appearance, routing context, and the header and padding of the protocol data.
    private const int DataOverhead = 32;

    public IPEndPoint Remote => transport.Remote;

    public void Send(M3uaType type, params ReadOnlySpan<M3uaParameter?> parameters) =>
        Send(M3uaMessage.Of(type, parameters));

    public void Send(M3uaMessage message) => TrySend(ManagementStream, message.Encode());

    public bool TrySendData(in ProtocolData data, uint? appearance, uint? context)
    {
        if (data.Length + DataOverhead > link.SendBuffer.Length)
        {
            return false;
        }

        var writer = M3uaWriter.Begin(link.SendBuffer, M3uaType.Data);
        writer.WriteIfSet(M3uaTag.NetworkAppearance, appearance);
        writer.WriteIfSet(M3uaTag.RoutingContext, context);
        data.Encode(writer.Reserve(M3uaTag.ProtocolData, data.Length));

        // RFC 4666 1.4.7: stream 0 is not for DATA. TCP has no other.
        var dataStreams = transport.OutboundStreams - 1;
        return TrySend((ushort)(dataStreams > 0 ? 1 + (data.Sls % dataStreams) : 0), writer.End());
    }

    public void Record(bool sent, ushort stream, ReadOnlySpan<byte> message)
    {
        var data = message is [_, _, (byte)M3uaClass.Transfer, ..];
        link.Metrics.CountMessage(sent, data, message.Length);
        if (link.Capture is not null || link.Tap is not null)
        {
            // A capture shows TCP as SCTP, where DATA on stream 0 would look like a fault.
            var shown = data && link.Options.Transport == TransportKind.Tcp ? (ushort)1 : stream;
            var (from, to) = sent ? (transport.Local, Remote) : (Remote, transport.Local);
            var time = link.Loop.Time.GetUtcNow();
            link.Capture?.Write(time, from, to, shown, message);
            link.Tap?.Invoke(time, from, to, shown, message);
        }
    }

    public void Report(string kind, string detail) => link.BadInput.Report(kind, $"from {Remote}: {detail}");

    /// <summary>Counts a message that cannot be accepted, and answers it with an Error.</summary>
    public void Refuse(ReadOnlyMemory<byte> message, M3uaException fault)
    {
        Report(JsonNamingPolicy.KebabCaseLower.ConvertName(fault.Error.ToString()), fault.Message);

        // RFC 4666 3.8.1: an Error never answers an Error, or two nodes could exchange them for ever.
        if (message.Span is not [_, _, 0, 0, ..])
        {
            var start = message[..Math.Min(message.Length, DiagnosticLength)];
            Send(
                M3uaType.Error,
                M3uaParameter.Of(M3uaTag.ErrorCode, (uint)fault.Error),
                fault.Offender,
                new M3uaParameter(M3uaTag.DiagnosticInformation, start));
        }
    }

    public void Close() => transport.Close();

    private bool TrySend(ushort stream, ReadOnlySpan<byte> message)
    {
        if (!transport.TrySend(stream, message))
        {
            link.Metrics.CountCongestion("local");
            return false;
        }

        Record(sent: true, stream, message);
        return true;
    }
}
