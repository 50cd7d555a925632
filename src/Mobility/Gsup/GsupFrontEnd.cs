using System.Diagnostics.Metrics;
using System.Net;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>
/// What osmo-msc and osmo-sgsn take for their HLR. It checks each request and answers it exactly once; a role supplies
/// the procedures, which fail by throwing MAP's exceptions.
/// </summary>
public abstract partial class GsupFrontEnd(NodeContext context, GsupNodeOptions options)
{
    /// <summary>A further request is refused with the cause "congestion".</summary>
    private const int MostProcedures = 65_536;

    private const int RandLength = 16;
    private const int AutsLength = 14;

    private readonly ILogger log = context.Logs.CreateLogger<GsupFrontEnd>();
    private readonly StoreGuard store = new(context);
    private readonly Counter<long> requests =
        context.Meter.CreateCounter<long>("scmap.gsup.requests", description: "GSUP requests answered");

    private readonly Counter<long> errors =
        context.Meter.CreateCounter<long>("scmap.gsup.errors", description: "GSUP requests refused, by cause");

    private LogBudget? budget;
    private int running;

    /// <summary>Null until the start.</summary>
    public GsupServer? Server { get; private set; }

    /// <summary>Listens where the configuration says.</summary>
    /// <exception cref="Sigtran.Sctp.TransportException">The address cannot be listened on.</exception>
    public void Start()
    {
        var limits = new GsupOptions { Allowed = options.GsupAllow };
        Server = new GsupServer(options.Gsup!, limits, context.Loop, context.Logs, OnMessage);
        Server.Connected += OnConnected;
        context.Meter.CreateObservableGauge(
            "scmap.gsup.clients", () => Server.Clients.Count(), description: "Connected GSUP clients");
        LogListening(log, Server.Local);
    }

    public virtual void Close() => Server?.Dispose();

    internal GsupConnection? Find(string name) => Server?.Find(name);

    /// <summary>The Insert Data exchange inside an update.</summary>
    /// <returns>The client's result.</returns>
    /// <exception cref="GsupException">The client did not take the data.</exception>
    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    protected static async ValueTask<GsupMessage> DownloadAsync(
        GsupConnection client, GsupMessage update, GsupMessage insertData)
    {
        var answer = await client.RequestAsync(
            insertData with { MessageClass = update.MessageClass, DestinationName = update.SourceName });
        return answer.IsError ? throw new GsupException($"{client} refused Insert Data with {answer.Cause}.") : answer;
    }

    /// <summary>The moment to send a client what it missed.</summary>
    protected abstract void OnConnected(GsupConnection client);

    protected abstract Task<GsupMessage> UpdateLocationAsync(GsupConnection client, GsupMessage request);

    /// <returns>None for a subscriber without keys.</returns>
    protected abstract Task<ValueList<GsupAuthTuple>> GetVectorsAsync(
        GsupConnection client, GsupMessage request, int count);

    protected abstract void NoteAuthenticationFailure(GsupConnection client, GsupMessage report);

    protected abstract Task<GsupMessage> PurgeMsAsync(GsupConnection client, GsupMessage request);

    /// <summary>Fails an IMEI check for a subscriber that is known not to exist.</summary>
    protected virtual Task CheckSubscriberAsync(Imsi imsi) => Task.CompletedTask;

    /// <summary>Performs the operation with which a mobile begins a supplementary service or USSD session.</summary>
    protected abstract Task<Component> ProcessSsAsync(GsupConnection client, GsupMessage request, Invoke invoke);

    /// <summary>Takes a later message of a session, and says whether there is such a session.</summary>
    protected virtual bool ContinueSession(GsupConnection client, GsupMessage message) => false;

    protected GsupMessage Reject(GsupConnection client, GsupMessage request, GsupCause cause, string problem)
    {
        Server!.BadInput.Report("request", $"from {client}: {request.Type} for {request.Imsi} {problem}");
        return request.Error(cause);
    }

    private void OnMessage(GsupConnection client, GsupMessage message)
    {
        if (GsupRouting.IsForAnotherClient(message))
        {
            GsupRouting.Forward(Server!, client, message);
        }
        else if (message.Type == GsupMessageType.AuthFailureReport)
        {
            NoteAuthenticationFailure(client, message);
        }
        else if (message.SessionId is not null && message.SessionState != GsupSessionState.Begin
            && (ContinueSession(client, message) || message.SessionState == GsupSessionState.End))
        {
            // The session has taken it, or is over: a mobile's release may cross our last message.
            return;
        }
        else if (message.IsRequest)
        {
            _ = AnswerAsync(client, message);
        }
        else
        {
            Server!.BadInput.Report("unexpected", $"from {client}: {message.Type} for {message.Imsi} answers nothing");
        }
    }

    private async Task AnswerAsync(GsupConnection client, GsupMessage request)
    {
        GsupMessage answer;
        try
        {
            var hasRoom = ++running <= MostProcedures;
            answer = hasRoom ? await PerformAsync(client, request) : request.Error(GsupCause.Congestion);
            client.Send(answer);
        }
        catch (Exception failure)
        {
            client.Send(answer = request.Error(CauseOf(failure, request)));
        }

        running--;
        requests.Add(1);
        if (answer.Cause is { } cause)
        {
            errors.Add(1, new KeyValuePair<string, object?>("cause", $"{cause}"));
        }
    }

    private Task<GsupMessage> PerformAsync(GsupConnection client, GsupMessage request) => request.Type switch
    {
        GsupMessageType.UpdateLocationRequest => UpdateLocationAsync(client, request),
        GsupMessageType.SendAuthInfoRequest => SendAuthInfoAsync(client, request),
        GsupMessageType.PurgeMsRequest => PurgeMsAsync(client, request),
        GsupMessageType.ProcessSsRequest => BeginSessionAsync(client, request),
        GsupMessageType.CheckImeiRequest => CheckImeiAsync(client, request),
        _ => Task.FromResult(Reject(client, request, GsupCause.MessageTypeNotImplemented, "is not served here")),
    };

    private async Task<GsupMessage> SendAuthInfoAsync(GsupConnection client, GsupMessage request)
    {
        if ((request.Auts?.Length, request.Rand?.Length) is not ((null, _) or (AutsLength, RandLength)))
        {
            return Reject(client, request, GsupCause.ConditionalElementError, "needs AUTS and RAND to resynchronise");
        }

        var count = request.VectorsRequested is > 0 and <= GsupAuthTuple.MaxInMessage and var asked
            ? asked
            : GsupAuthTuple.MaxInMessage;

        // This is the cause on which an osmo-msc with "authentication optional" goes on without.
        return await GetVectorsAsync(client, request, count) is { Count: > 0 } tuples
            ? request.Result() with { AuthTuples = tuples }
            : request.Error(GsupCause.ImsiUnknown);
    }

    /// <summary>There is no EIR, so every IMEI that is well formed passes.</summary>
    private async Task<GsupMessage> CheckImeiAsync(GsupConnection client, GsupMessage request)
    {
        if (request.Imei?.Digits is not { Length: >= 14 and <= 16 } imei || !imei.All(char.IsAsciiDigit))
        {
            return Reject(client, request, GsupCause.InvalidMandatoryInformation, "has no IMEI of 14 to 16 digits");
        }

        await CheckSubscriberAsync(request.Imsi);
        return request.Result() with { ImeiResult = GsupImeiResult.Ack };
    }

    private async Task<GsupMessage> BeginSessionAsync(GsupConnection client, GsupMessage request)
    {
        if (request.SessionState == GsupSessionState.Continue)
        {
            return Reject(client, request, GsupCause.MessageIncompatibleWithState, "continues no session");
        }

        return request.SessionId is not null && SsComponents.ComponentOf(request)?.Invoke is { } invoke
            ? request.Result() with { SsInfo = (await ProcessSsAsync(client, request, invoke)).ToSsInfo() }
            : Reject(client, request, GsupCause.InvalidMandatoryInformation, "lacks a session or an invoke component");
    }

    private GsupCause CauseOf(Exception failure, GsupMessage request)
    {
        switch (failure)
        {
            case MapErrorException:
                break;
            case StoreException unwritten:
                store.Report($"{request.Type}", unwritten);
                break;
            case MapException or GsupException:
                budget ??= new LogBudget(context.Loop, 1, count => LogMore(log, count, LogBudget.PeriodSeconds));
                if (budget.TryTake())
                {
                    LogUnfinished(log, request.Type, request.Imsi, failure.Message);
                }

                break;
            default:
                LogFault(log, failure, request.Type, request.Imsi);
                break;
        }

        return failure is MapException map ? GsupCauses.Of(map) : GsupCause.NetworkFailure;
    }

    [LoggerMessage(LogLevel.Information, "Serving GSUP on {Address}")]
    private static partial void LogListening(ILogger log, IPEndPoint address);

    [LoggerMessage(LogLevel.Warning, "GSUP {Type} for {Imsi} failed: {Reason}")]
    private static partial void LogUnfinished(ILogger log, GsupMessageType type, Imsi imsi, string reason);

    [LoggerMessage(LogLevel.Warning, "{Count} more GSUP requests failed in {Seconds} s")]
    private static partial void LogMore(ILogger log, long count, int seconds);

    [LoggerMessage(LogLevel.Error, "GSUP {Type} for {Imsi} failed")]
    private static partial void LogFault(ILogger log, Exception fault, GsupMessageType type, Imsi imsi);
}
