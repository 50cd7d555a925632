using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>What the associations of one link share.</summary>
internal sealed class LinkContext(
    LinkOptions options,
    PointCode own,
    EventLoop loop,
    ILogger logger,
    PcapWriter? capture)
{
    public LinkOptions Options => options;

    public string Name => options.Name;

    public bool Listens => options.Listen is not null;

    public PointCode Own => own;

    public EventLoop Loop => loop;

    public ILogger Logger { get; } = new StateLog(loop, logger);

    public PcapWriter? Capture => capture;

    public MessageTap? Tap { get; set; }

    public BadInputLog BadInput { get; } = new(loop, logger, $"M3UA link {options.Name}");

    public LinkMetrics Metrics { get; } = new(options.Name);

    /// <summary>The open associations, oldest first.</summary>
    public List<M3uaAssociation> Associations { get; } = [];

    /// <summary>Where each DATA message is put together. The transport copies it from there.</summary>
    public byte[] SendBuffer { get; } = new byte[Transport.MaxMessageSize];

    public required Action<MtpMessage> Deliver { get; init; }
}
