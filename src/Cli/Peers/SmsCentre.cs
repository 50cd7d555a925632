using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Peers;

internal enum SmsOutcome
{
    Delivered,

    /// <summary>The HLR has this centre on its list, and will alert it.</summary>
    Waiting,
    Failed,
}

/// <summary>A service centre with its SMS-GMSC and SMS-IWMSC (TS 23.040 clause 8). It stores nothing.</summary>
internal sealed class SmsCentre
{
    private readonly NodeContext context;
    private readonly Action<string> say;
    private readonly Dictionary<AddressString, TaskCompletionSource> alerts = [];

    public SmsCentre(NodeContext context, Action<string> say)
    {
        (this.context, this.say) = (context, say);
        context.Map.Serve(Operations.AlertServiceCentre, request =>
        {
            // The retry must not overtake the answer, or the HLR would take its report for part of this alert.
            request.AfterAnswer(() => NoteAlert(request.Argument.Msisdn));
            return Task.FromResult(Nothing.Value);
        });
        context.Map.Serve(Operations.MoForwardSm, request => Task.FromResult(Accept(request.Argument)));
    }

    /// <summary>Makes one attempt to deliver an SMS-DELIVER.</summary>
    public async Task<SmsOutcome> SendAsync(Msisdn to, Octets tpdu)
    {
        // The alert may come before the attempt is over.
        alerts[to] = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var outcome = await new SmsAttempt(context, to, say).RunAsync(tpdu);
        if (outcome != SmsOutcome.Waiting)
        {
            alerts.Remove(to);
        }

        return outcome;
    }

    /// <summary>
    /// After an attempt that ended in waiting, makes another at each alert, until one ends otherwise.
    /// </summary>
    public async Task<SmsOutcome> RetryOnAlertAsync(Msisdn to, Octets tpdu)
    {
        var outcome = SmsOutcome.Waiting;
        while (outcome == SmsOutcome.Waiting)
        {
            await alerts[to].Task;
            outcome = await SendAsync(to, tpdu);
        }

        return outcome;
    }

    private void NoteAlert(AddressString msisdn)
    {
        say($"The HLR alerts this centre: {msisdn} can be reached again.");
        alerts.GetValueOrDefault(msisdn)?.TrySetResult();
    }

    private MoForwardSmRes Accept(MoForwardSmArg message)
    {
        if (message.SmRpDa.ServiceCentreAddressDa?.Digits != $"{context.Number}")
        {
            throw new MapErrorException(MapErrors.SmDeliveryFailure, new SmDeliveryFailureCause
            {
                SmEnumeratedDeliveryFailureCause = SmEnumeratedDeliveryFailureCause.UnknownServiceCentre,
            });
        }

        var tpdu = TpduContent.Read(message.SmRpUi.Span, toMobile: false)
            ?? throw new MapErrorException(MapErrors.UnexpectedDataValue);
        say(PeerWords.Printable($"{message.SmRpOa.Msisdn} sends to {tpdu.Party}: {tpdu.Text ?? "(no text)"}"));
        return new MoForwardSmRes();
    }
}
