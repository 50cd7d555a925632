using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Logging;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>What front ends tell each other. A kind that a release does not know is ignored.</summary>
public enum Notice
{
    Hello = 1,
    Goodbye = 2,
    Debt = 3,
    Cancel = 4,
    Cancelled = 5,
    Routing = 6,
}

/// <summary>
/// The processes that share a store, as one of them sees them. Notices only speed work up or move it to the front end
/// that can do it: what must not be lost is in the store.
/// </summary>
public sealed partial class FrontEnds
{
    private static readonly TimeSpan HelloPeriod = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(7);

    private readonly Dictionary<long, (int Name, string Description, TimeSpan Heard)> others = [];
    private readonly Dictionary<Notice, Action<PageReader>> listeners = [];
    private readonly PageWriter page = new();
    private readonly NodeContext context;
    private readonly INoticeChannel channel;
    private readonly string description;
    private readonly ILogger log;
    private ITimer? hellos;

    /// <param name="description">Tells this front end from the others, and stays the same when it restarts.</param>
    public FrontEnds(NodeContext context, INoticeChannel channel, string description)
    {
        (this.context, this.channel, this.description) = (context, channel, description);
        log = context.Logs.CreateLogger<FrontEnds>();
        Id = context.Random.NextInt64();
        Name = NameOf(description);
        channel.Received += Receive;
        channel.Restored += () => NoticesMissed?.Invoke();
        context.Meter.CreateObservableGauge(
            "scmap.front_ends", () => others.Count + 1, description: "Running front ends, this one included");
    }

    /// <summary>Another front end has ended or could not be heard, so it may have left debts untold.</summary>
    public event Action? NoticesMissed;

    /// <summary>This process. It gets a new one when it restarts.</summary>
    public long Id { get; }

    /// <summary>This front end, through its restarts.</summary>
    public int Name { get; }

    public bool HasOthers => others.Count > 0;

    public void Start()
    {
        SayHello();
        hellos = context.Loop.Every(HelloPeriod, () =>
        {
            SayHello();
            var heardBy = context.Loop.Elapsed - LongestSilence;
            others.Where(other => other.Value.Heard < heardBy).ToList().ForEach(other => Forget(other.Key));
        });
    }

    public void Stop()
    {
        hellos?.Dispose();
        Tell(Notice.Goodbye, _ => { });
        hellos = null;
    }

    /// <summary>Whether a node registered through another front end, which is running and so has a way to it.</summary>
    public bool IsAnothers(ServingNode node) =>
        node.Via != Name && others.Values.Any(other => other.Name == node.Via);

    public void On(Notice kind, Action<PageReader> read) => listeners.Add(kind, read);

    /// <summary>Sends a notice to all the others.</summary>
    public void Tell(Notice kind, Action<PageWriter> write)
    {
        page.Clear();
        page.Number((int)kind);
        page.Fixed((ulong)Id);
        write(page);
        channel.Send(page.Written.Span);
    }

    private static int NameOf(string description) =>
        BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(description))) & int.MaxValue;

    private void SayHello() => Tell(Notice.Hello, hello =>
    {
        hello.Fixed(context.Number.Packed);
        hello.Octets(Encoding.UTF8.GetBytes(description));
    });

    private void Receive(ReadOnlyMemory<byte> notice)
    {
        var reader = new PageReader();
        reader.Open(notice);
        var (kind, sender) = ((Notice)reader.Number(), (long)reader.Fixed());
        if (sender == Id || hellos is null)
        {
            return;
        }

        switch (kind)
        {
            case Notice.Hello:
                Greet(sender, NodeNumber.Unpack(reader.Fixed()), Encoding.UTF8.GetString(reader.Octets().Span));
                break;
            case Notice.Goodbye:
                Forget(sender);
                break;
            default:
                listeners.GetValueOrDefault(kind)?.Invoke(reader);
                break;
        }
    }

    private void Greet(long sender, NodeNumber number, string its)
    {
        var isNew = !others.ContainsKey(sender);
        others[sender] = (NameOf(its), its, context.Loop.Elapsed);
        if (!isNew)
        {
            return;
        }

        SayHello();
        LogJoined(log, its);
        if (number != context.Number)
        {
            LogOtherNumber(log, its, number, context.Number);
        }
    }

    private void Forget(long id)
    {
        if (others.Remove(id, out var other))
        {
            LogGone(log, other.Description);
            NoticesMissed?.Invoke();
        }
    }

    [LoggerMessage(LogLevel.Information, "The front end at {FrontEnd} is running")]
    private static partial void LogJoined(ILogger log, string frontEnd);

    [LoggerMessage(LogLevel.Information, "The front end at {FrontEnd} is no longer heard")]
    private static partial void LogGone(ILogger log, string frontEnd);

    [LoggerMessage(
        LogLevel.Warning,
        "The front end at {FrontEnd} has the number {Its}, and this one {Ours}; give all of them one \"number\"")]
    private static partial void LogOtherNumber(ILogger log, string frontEnd, NodeNumber its, NodeNumber ours);
}
