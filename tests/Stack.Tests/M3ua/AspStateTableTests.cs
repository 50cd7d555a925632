using SuperChargerMap.Sigtran.M3ua;
using static SuperChargerMap.Sigtran.M3ua.M3uaType;

namespace SuperChargerMap.Stack.Tests.M3ua;

/// <summary>
/// Every message in every state. A row has what is sent back while down, inactive and active, and after an arrow the
/// new state if it changes.
/// </summary>
public class AspStateTableTests
{
    private const string Quiet = "";
    private const string No = "UnexpectedMessage";
    private const string ServerLost = "AsPending, AsInactive";
    private const string Registered = "RegistrationResponse Registered rc=100002";
    private const string NotRegistered = "DeregistrationResponse rc=9 NotRegistered";

    private static readonly Dictionary<M3uaType, string[]> BothSides = new()
    {
        [Error] = [Quiet, Quiet, Quiet],
        [Notify] = [Quiet, Quiet, Quiet],
        [Heartbeat] = ["HeartbeatAck", "HeartbeatAck", "HeartbeatAck"],
        [HeartbeatAck] = [Quiet, Quiet, Quiet],
        [DestinationUnavailable] = [No, Quiet, Quiet],
        [DestinationAvailable] = [No, Quiet, Quiet],
        [DestinationRestricted] = [No, Quiet, Quiet],
        [SignallingCongestion] = [No, Quiet, Quiet],
        [UserPartUnavailable] = [No, Quiet, Quiet],
        [DestinationAudit] = [No, "DestinationAvailable pc=1", "DestinationAvailable pc=1"],
        [AspDown] = ["AspDownAck", "AspDownAck -> Down", "AspDownAck -> Down"],
        [RegistrationResponse] = [No, No, No],
        [DeregistrationResponse] = [No, No, No],
    };

    private static readonly Dictionary<M3uaType, string[]> ListeningSide = new(BothSides)
    {
        [Data] = [No, No, "delivered"],
        [AspUp] = ["AspUpAck, AsInactive -> Inactive", "AspUpAck", $"{No}, AspUpAck, {ServerLost} -> Inactive"],
        [AspActive] = [No, "AspActiveAck, AsActive -> Active", "AspActiveAck"],
        [AspInactive] = [No, "AspInactiveAck", $"AspInactiveAck, {ServerLost} -> Inactive"],
        [RegistrationRequest] = [No, Registered, Registered],
        [DeregistrationRequest] = [$"{No} rc=9", NotRegistered, NotRegistered],
        [AspUpAck] = [No, No, No],
        [AspDownAck] = [No, No, No],
        [AspActiveAck] = [No, No, No],
        [AspInactiveAck] = [No, No, No],
    };

    // While inactive, this side has sent ASP Active and waits for the answer.
    private static readonly Dictionary<M3uaType, string[]> ConnectingSide = new(BothSides)
    {
        [Data] = [No, "delivered", "delivered"],
        [AspUpAck] = ["AspActive -> Inactive", Quiet, $"AspActive, {No} -> Inactive"],
        [AspDownAck] = [Quiet, "-> Down", "-> Down"],
        [AspActiveAck] = [No, "-> Active", Quiet],
        [AspInactiveAck] = [No, Quiet, "-> Inactive"],
        [AspUp] = ["AspUpAck, AsInactive -> Inactive", "AspUpAck, AsInactive", "AspUpAck, AsInactive"],
        [AspActive] = [No, "AspActiveAck, AsActive -> Active", "AspActiveAck, AsActive"],
        [AspInactive] = [No, "AspInactiveAck", "AspInactiveAck -> Inactive"],
        [RegistrationRequest] = [No, No, No],
        [DeregistrationRequest] = [$"{No} rc=9", $"{No} rc=9", $"{No} rc=9"],
    };

    [Test]
    public void The_listening_side_answers_as_rfc_4666_says([Values] M3uaType type) =>
        Assert.That(Outcomes(LinkRig.Listening, type), Is.EqualTo(ListeningSide[type]));

    [Test]
    public void The_connecting_side_answers_as_rfc_4666_says([Values] M3uaType type) =>
        Assert.That(Outcomes(LinkRig.Connecting, type), Is.EqualTo(ConnectingSide[type]));

    private static string[] Outcomes(LinkOptions side, M3uaType type) =>
        [.. Enum.GetValues<AspState>().Select(state => Outcome(LinkRig.In(state, side), state, type))];

    private static string Outcome(LinkRig rig, AspState before, M3uaType type)
    {
        var answers = rig.Peer.Say(Messages.Valid(type));
        var delivery = rig.Delivered.Count > 0 ? "delivered" : "";
        var change = rig.Link.State == before ? "" : $" -> {rig.Link.State}";
        Assert.That(rig.Peer.IsClosed, Is.False);
        return (answers + delivery + change).Trim();
    }
}
