using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>
/// SCCP management (Q.714 5.3): answers tests of our subsystems, and tests a peer's prohibited subsystem until it is
/// allowed again.
/// </summary>
internal sealed partial class SubsystemManagement(
    PointCode own,
    Predicate<Subsystem> isEquipped,
    EventLoop loop,
    ILogger logger,
    BadInputLog badInput)
{
    public const int MaxProhibited = 256;

    /// <summary>T(stat.info).</summary>
    public static readonly TimeSpan TestInterval = TimeSpan.FromSeconds(5);

    private readonly Dictionary<(PointCode, Subsystem), ITimer> prohibited = [];

    public bool IsAvailable(SccpPath path, Subsystem? subsystem) =>
        path.Link.CanReach(path.PointCode) && !prohibited.ContainsKey((path.PointCode, subsystem ?? Subsystem.Unknown));

    /// <exception cref="SccpFormatException">The data is not a management message.</exception>
    public void Receive(Arrival arrival)
    {
        var message = ScmgMessage.Decode(arrival.Packet.Data.Span);
        var subsystem = message.AffectedSubsystem;
        var aboutUs = message.AffectedPointCode == own;
        switch (message.Type)
        {
            case ScmgType.SubsystemStatusTest when !aboutUs:
                badInput.Report(
                    "misrouted",
                    $"from {arrival.Path}: SST asks about point code {message.AffectedPointCode}, but ours is {own}");
                break;

            // Q.714 5.3.4.3: silence is the answer for a subsystem that is not in service.
            case ScmgType.SubsystemStatusTest when subsystem == Subsystem.Management || isEquipped(subsystem):
                Send(message with { Type = ScmgType.SubsystemAllowed }, arrival.Packet.Calling, arrival.Path);
                break;
            case ScmgType.SubsystemAllowed:
                Allow(message.AffectedPointCode, subsystem);
                break;
            case ScmgType.SubsystemProhibited when subsystem > Subsystem.Management && !aboutUs:
                Prohibit(arrival.Path with { PointCode = message.AffectedPointCode }, subsystem);
                break;
        }
    }

    /// <summary>Notes that a subsystem is in service, because it says so or because it sent something.</summary>
    public void Allow(PointCode node, Subsystem subsystem)
    {
        if (prohibited.Remove((node, subsystem), out var test))
        {
            test.Dispose();
            LogStatus(logger, (int)subsystem, node, "allowed");
        }
    }

    private static SccpAddress ManagementAt(PointCode node) => SccpAddress.Create(null, Subsystem.Management, node);

    private void Prohibit(SccpPath path, Subsystem subsystem)
    {
        if (prohibited.ContainsKey((path.PointCode, subsystem)))
        {
            return;
        }

        if (prohibited.Count >= MaxProhibited)
        {
            badInput.Report("limit", $"SSP for {path} is ignored: {MaxProhibited} subsystems are prohibited already");
            return;
        }

        var test = new ScmgMessage(ScmgType.SubsystemStatusTest, subsystem, path.PointCode);
        prohibited[(path.PointCode, subsystem)] =
            loop.Every(TestInterval, () => Send(test, ManagementAt(path.PointCode), path));
        LogStatus(logger, (int)subsystem, path.PointCode, "prohibited");
    }

    private void Send(ScmgMessage message, SccpAddress to, SccpPath path)
    {
        var called = to.HasTitle ? ManagementAt(path.PointCode) : to;
        path.TrySend(own, 0, new SccpPacket(SccpMessageType.Udt, called, ManagementAt(own), message.Encode()).Encode());
    }

    [LoggerMessage(LogLevel.Information, "SCCP: subsystem {Subsystem} at point code {Node} is {Status}")]
    private static partial void LogStatus(ILogger logger, int subsystem, PointCode node, string status);
}
