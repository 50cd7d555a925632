using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Peers;

internal enum PacketOutcome
{
    Delivered,

    /// <summary>The mobile is absent, and the HLR will say when it is back.</summary>
    Waiting,
    Failed,
}

/// <summary>A GGSN that has a packet for a mobile (TS 23.060 clause 9.2.2.2). It delivers one at a time.</summary>
internal sealed class Ggsn : IDisposable
{
    /// <summary>The diagnostic of TS 23.040 after which a GGSN still tries.</summary>
    private const int NoPagingResponse = 5;

    private static readonly TimeSpan TimeToActivate = TimeSpan.FromSeconds(45);

    private readonly NodeContext context;
    private readonly GgsnOptions options;
    private readonly GtpEndpoint gtp;
    private readonly Action<string> say;
    private Packet? packet;

    /// <param name="port">Where GTP runs. It is disposed of with the GGSN.</param>
    public Ggsn(NodeContext context, GgsnOptions options, IDatagramPort port, Action<string> say)
    {
        (this.context, this.options, this.say) = (context, options, say);
        var timers = new GtpOptions { T3 = TimeSpan.FromSeconds(2), N3 = 3 };
        gtp = new GtpEndpoint(port, context.Loop, context.Random, context.Logs, timers, context.Capture);
        Tunnels = new GgsnTunnels(gtp, context.Random, say);
        Tunnels.Created += created => PacketFor(created.Imsi)?.Activation.TrySetResult(GtpCause.RequestAccepted);
        gtp.Serve<PduNotificationRejectRequest, PduNotificationRejectResponse>((request, _) =>
        {
            var known = packet?.Teid == request.ControlTeid && packet.Activation.TrySetResult(request.Cause);
            return Task.FromResult(
                new PduNotificationRejectResponse(known ? GtpCause.RequestAccepted : GtpCause.NonExistent));
        });
        context.Map.Serve(Operations.NoteMsPresentForGprs, request =>
        {
            say($"The HLR says that IMSI {request.Argument.Imsi} is present.");
            request.AfterAnswer(
                () => PacketFor(request.Argument.Imsi)?.Presence.TrySetResult(request.Argument.SgsnAddress));
            return Task.FromResult(new NoteMsPresentForGprsRes());
        });
    }

    public GgsnTunnels Tunnels { get; }

    /// <summary>Has the mobile activate a context, unless it has one on the APN.</summary>
    public async Task<PacketOutcome> DeliverAsync(Imsi imsi, string apn)
    {
        if (Tunnels.All.FirstOrDefault(each => each.Imsi == imsi && each.Apn == apn) is { } active)
        {
            say($"{active}: already active.");
            return PacketOutcome.Delivered;
        }

        var attempt = packet = new Packet(imsi, apn, Tunnels.NextTeid());
        var request = new SendRoutingInfoForGprsArg
        {
            Imsi = imsi,
            GgsnNumber = context.Number,
            GgsnAddress = OwnAddress(),
        };
        try
        {
            var routing = await AskHlrAsync(Operations.SendRoutingInfoForGprs, imsi, request);
            if (routing.MobileNotReachableReason is { } reason and not NoPagingResponse)
            {
                say($"The HLR says that IMSI {imsi} is not reachable (diagnostic {reason}).");
                return PacketOutcome.Waiting;
            }

            return await NotifyAsync(attempt, routing.SgsnAddress);
        }
        catch (MapException failure)
        {
            say($"The HLR gave no SGSN for IMSI {imsi}: {PeerWords.Of(failure)}");
            var isAbsent = (failure as MapErrorException)?.Error.Code == MapErrors.AbsentSubscriber.Code;
            return isAbsent ? PacketOutcome.Waiting : PacketOutcome.Failed;
        }
    }

    /// <summary>
    /// After a delivery that ended in waiting, tries again each time that the HLR notes the mobile present.
    /// </summary>
    public async Task<PacketOutcome> RetryWhenPresentAsync()
    {
        var outcome = PacketOutcome.Waiting;
        while (outcome == PacketOutcome.Waiting && packet is { } waiting)
        {
            say($"Waiting for IMSI {waiting.Imsi}.");
            var sgsn = await waiting.Presence.Task;
            packet = new Packet(waiting.Imsi, waiting.Apn, Tunnels.NextTeid());
            outcome = await NotifyAsync(packet, sgsn);
        }

        return outcome;
    }

    public void Dispose() => gtp.Dispose();

    private Packet? PacketFor(Imsi imsi) => packet?.Imsi == imsi ? packet : null;

    private Octets OwnAddress() => GsnAddress.Encode(gtp.Local.Address);

    private Task<TResult> AskHlrAsync<TArg, TResult>(Operation<TArg, TResult> operation, Imsi imsi, TArg argument) =>
        context.Map.CallAsync(
            operation,
            HomeNetwork.RequireHlrOf(imsi, options.HomeNetworks),
            argument,
            new DialogueOptions { From = context.Number.At(Subsystem.Ggsn) });

    private async Task<PacketOutcome> NotifyAsync(Packet attempt, Octets sgsnAddress)
    {
        if (GsnAddress.Decode(sgsnAddress) is not { } sgsn)
        {
            say($"The HLR gave {sgsnAddress} as the SGSN's address, which is neither IPv4 nor IPv6.");
            return PacketOutcome.Failed;
        }

        say($"Notifying SGSN {sgsn} of a packet for IMSI {attempt.Imsi}.");
        var cause = await ActivationAsync(attempt, sgsn);
        if (cause == GtpCause.RequestAccepted)
        {
            return PacketOutcome.Delivered;
        }

        say($"No context was activated: {(cause is { } known ? PeerWords.NameOf(known) : "the SGSN is silent")}.");
        var isAbsent = cause is null or GtpCause.ImsiNotKnown or GtpCause.MsIsGprsDetached
            or GtpCause.MsIsNotGprsResponding or GtpCause.MsDidNotRespond or GtpCause.RoamingRestriction;
        return isAbsent ? await ReportFailureAsync(attempt.Imsi) : PacketOutcome.Failed;
    }

    /// <summary>How the notification ended, or null if the SGSN did not say.</summary>
    private async Task<GtpCause?> ActivationAsync(Packet attempt, IPAddress sgsn)
    {
        try
        {
            var response = await gtp.RequestAsync(new IPEndPoint(sgsn, GtpOptions.Port), new PduNotificationRequest
            {
                Imsi = attempt.Imsi,
                ControlTeid = attempt.Teid,
                EndUserAddress = Tunnels.NextAddress(),
                Apn = attempt.Apn,
                GgsnControlAddress = gtp.Local.Address,
            });
            using var timer = context.Loop.After(TimeToActivate, () => attempt.Activation.TrySetResult(null));
            return response.IsAccepted ? await attempt.Activation.Task : response.Cause;
        }
        catch (GtpException)
        {
            return null;
        }
    }

    private async Task<PacketOutcome> ReportFailureAsync(Imsi imsi)
    {
        try
        {
            var report = new FailureReportArg { Imsi = imsi, GgsnNumber = context.Number, GgsnAddress = OwnAddress() };
            await AskHlrAsync(Operations.FailureReport, imsi, report);
            say("The HLR has the failure report.");
            return PacketOutcome.Waiting;
        }
        catch (MapException failure)
        {
            say($"The HLR did not take the failure report: {PeerWords.Of(failure)}");
            return PacketOutcome.Failed;
        }
    }

    /// <summary>
    /// One attempt. Its continuations run in a later turn, after the answer that ends them has gone out.
    /// </summary>
    private sealed record Packet(Imsi Imsi, string Apn, uint Teid)
    {
        public TaskCompletionSource<GtpCause?> Activation { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        /// <summary>Ends with the address of the SGSN at which the mobile has turned up.</summary>
        public TaskCompletionSource<Octets> Presence { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
