using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>
/// Carries supplementary service control and USSD between osmo-msc's mobiles and the HLR (TS 29.002 clause 22). Each
/// session has a MAP dialogue, so the limit on those bounds the sessions too.
/// </summary>
internal sealed class SsRelay
{
    /// <summary>osmo-msc files a session under its identifier, and numbers its own from 0x20000001.</summary>
    private const uint FirstOwnSession = 0x1000_0000;

    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(250);

    private readonly ServingSide side;
    private readonly Func<Imsi, GsupConnection?> clientOf;
    private readonly Dictionary<(GsupConnection, Imsi, uint), SsSession> sessions = [];
    private readonly Dictionary<MapDialogue, SsSession> begunByNetwork = [];
    private uint begun;

    public SsRelay(ServingSide side, Func<Imsi, GsupConnection?> clientOf)
    {
        (this.side, this.clientOf) = (side, clientOf);
        if (!side.IsPacket)
        {
            ServeFromNetwork(Operations.UnstructuredSsRequest);
            ServeFromNetwork(Operations.UnstructuredSsNotify);
        }
    }

    /// <summary>Invokes a mobile's operation at its HLR, and gives the answer for the mobile.</summary>
    public Task<Component> RelayAsync(GsupConnection client, GsupMessage request, Invoke invoke)
    {
        var visitor = side.Visitors.FindRegistered(request.Imsi);
        var (imsi, sessionId) = (request.Imsi, request.SessionId!.Value);
        var ussd = Operations.ProcessUnstructuredSsRequest;
        return invoke.AnswerIfNamed(ussd, dialled => InvokeAtHlrAsync(
                ApplicationContexts.NetworkUnstructuredSs, ussd, dialled with { Msisdn = visitor?.Data.Fields.Msisdn }))
            ?? Control(Operations.RegisterSs)
            ?? Control(Operations.EraseSs)
            ?? Control(Operations.ActivateSs)
            ?? Control(Operations.DeactivateSs)
            ?? Control(Operations.InterrogateSs)
            ?? invoke.NotSupportedAsync();

        Task<Component>? Control<TArg, TResult>(Operation<TArg, TResult> operation) => invoke.AnswerIfNamed(
            operation, argument => InvokeAtHlrAsync(ApplicationContexts.NetworkFunctionalSs, operation, argument));

        // The dialogue's references name the subscriber and this VLR (TS 29.002 table 7.3/2).
        Task<TResult> InvokeAtHlrAsync<TArg, TResult>(
            ApplicationContext context, Operation<TArg, TResult> operation, TArg argument) =>
            side.Context.Map.ConverseAsync(
                context,
                visitor?.Hlr?.At(Subsystem.Hlr) ?? HomeNetwork.RequireHlrOf(imsi, side.Options.HomeNetworks),
                dialogue => InvokeAsync(new SsSession(client, imsi, sessionId, dialogue, invoke), operation, argument),
                new() { DestinationReference = AddressString.Of(imsi), OriginationReference = side.Context.Number });
    }

    /// <summary>Gives a client's message to its session. False if there is none.</summary>
    public bool Take(GsupConnection client, GsupMessage message)
    {
        var session = sessions.GetValueOrDefault((client, message.Imsi, message.SessionId!.Value));
        session?.Take(message);
        return session is not null;
    }

    private async Task<TResult> InvokeAsync<TArg, TResult>(
        SsSession session, Operation<TArg, TResult> operation, TArg argument)
    {
        if (!sessions.TryAdd(session.Key, session))
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }

        try
        {
            PassToMobile(Operations.GetPassword);
            PassToMobile(Operations.UnstructuredSsRequest);
            PassToMobile(Operations.UnstructuredSsNotify);
            return await session.Dialogue.InvokeAsync(operation, argument);
        }
        finally
        {
            sessions.Remove(session.Key);
            session.Close();
        }

        void PassToMobile<TQuestion, TAnswer>(Operation<TQuestion, TAnswer> question) =>
            session.Dialogue.Serve(question, request => session.AskAsync(question, request.Argument));
    }

    private void ServeFromNetwork<TResult>(Operation<UssdArg, TResult> operation) =>
        side.Context.Map.Serve(operation, request =>
        {
            // It is the network that ends such a dialogue.
            request.KeepOpen();
            var session = begunByNetwork.GetValueOrDefault(request.Dialogue) ?? Begin(request.Dialogue);
            return session.AskAsync(operation, request.Argument with { Msisdn = null });
        });

    private SsSession Begin(MapDialogue dialogue)
    {
        var imsi = (dialogue.DestinationReference is { } reference ? Imsi.FromTbcd(reference.TbcdDigits) : null)
            ?? throw new MapErrorException(MapErrors.DataMissing);
        var client = clientOf(imsi) ?? throw new MapErrorException(MapErrors.AbsentSubscriber);
        var id = FirstOwnSession + (++begun % FirstOwnSession);
        var session = new SsSession(client, imsi, id, dialogue, opening: null);
        sessions[session.Key] = begunByNetwork[dialogue] = session;
        side.Context.Loop.Spawn(() => CloseAfterDialogueAsync(session));
        return session;
    }

    /// <summary>An End without an operation reaches no handler, so this looks for it.</summary>
    private async Task CloseAfterDialogueAsync(SsSession session)
    {
        while (session.IsOpen)
        {
            await side.Context.Loop.Delay(WatchPeriod);
        }

        sessions.Remove(session.Key);
        begunByNetwork.Remove(session.Dialogue);
        session.Close();
    }
}
