using Microsoft.Extensions.Logging;
using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>
/// The peer's invocations in one dialogue: the process Performing_MAP_SSM of TS 29.002 15.5.3. They are handled one
/// after another, in the order in which they came.
/// </summary>
internal sealed partial class Performer(MapDialogue dialogue)
{
    private readonly Queue<(Service Service, MapRequest Request)> waiting = new(1);
    private List<Service>? ownServices;
    private object? previousArgument;
    private Octets serviceCentreInformation;
    private Action? afterSending;
    private bool isRunning;

    /// <summary>Whether the latest invoke has been answered in a way that leaves nothing more to say.</summary>
    private bool isFinished;

    public bool IsBusy => isRunning || waiting.Count > 0;

    public bool HasLostInvoke { get; private set; }

    private TcapDialogue Tcap => dialogue.Tcap;

    private MapStack Stack => dialogue.Stack;

    public void Add(Service service) => service.AddTo(ownServices ??= []);

    /// <summary>Queues an invoke for its handler, or rejects it.</summary>
    public void Admit(in Component invoke)
    {
        try
        {
            var service = Service.Choose(ownServices, invoke, previousArgument, out var argument);
            if (service is null && !Tcap.IsInitiator)
            {
                var services = Stack.Services.Find(dialogue.Context, dialogue.Version);
                service = Service.Choose(services, invoke, previousArgument, out argument);
            }

            if (service is null)
            {
                OnUnserved(invoke);
                return;
            }

            if (!Tcap.IsInitiator && Stack.Screen?.Invoke(dialogue, service.Form.Name, argument) == false)
            {
                dialogue.Abort();
                return;
            }

            previousArgument = argument;
            dialogue.Count(service.Form);
            waiting.Enqueue((service, service.CreateRequest(dialogue, invoke, argument)));
        }
        catch (BerException problem)
        {
            Stack.BadInput.Report("argument", $"operation {invoke.Code} of {dialogue.Remote}: {problem.Message}");
            Reject(invoke, Problem.MistypedParameter);
            HasLostInvoke = true;
            isFinished = true;
        }
    }

    public void Start()
    {
        if (!isRunning)
        {
            Run();
        }
    }

    public void Notify(Operation operation, Octets argument)
    {
        if (isRunning && operation == Operations.InformServiceCentre)
        {
            // It adds to the answer of sendRoutingInfoForSM, so it follows that answer (23.3.2).
            serviceCentreInformation = argument;
        }
        else
        {
            Tcap.Invoke(operation.Code, argument, timeout: null);
        }
    }

    public void OnSent()
    {
        var actions = afterSending;
        afterSending = null;
        actions?.Invoke();
    }

    public void OnFailure() => waiting.Clear();

    private void OnUnserved(in Component invoke)
    {
        var code = invoke.Code;
        if (Tcap.IsInitiator && dialogue.PeerOperations.Any(known => known.Code == code && !known.ReturnsResult))
        {
            // A notification that belongs to the context, and that our procedure has no use for.
            Tcap.LeaveUnanswered(invoke.InvokeId!.Value);
            return;
        }

        // 15.1: the dialogue goes on as if the operation had not come.
        Stack.BadInput.Report("operation", $"{dialogue.Remote} invoked operation {code}, which is not served there");
        Reject(invoke, Problem.UnrecognizedOperation);
    }

    private void Reject(in Component invoke, Problem problem)
    {
        Tcap.Answer(Component.Reject(invoke.InvokeId, problem));
        Tcap.Send();
    }

    /// <summary>Handlers' exceptions become answers. Any other is the loop's to report, hence no task.</summary>
    private async void Run()
    {
        isRunning = true;
        while (waiting.TryDequeue(out var next))
        {
            var (service, request) = next;
            var started = Stack.Loop.Elapsed;
            Tcap.WorkingTime = Stack.Options.TimerOf(request.Operation);
            try
            {
                var performing = service.PerformAsync(request);
                await performing;
                var result = service.ResultOf(performing);
                MapMetrics.RecordAnswer(service.Form.Name, isOutgoing: false, Stack.Loop.Elapsed - started);
                Answer(request, result);
                isFinished = !request.KeepsOpen && !ShortMessageForms.HasMoreToSend(previousArgument);
            }
            catch (Exception problem)
            {
                MapMetrics.RecordProblem(service.Form.Name, isOutgoing: false, Stack.Loop.Elapsed - started, problem);
                AnswerProblem(service.Form, request, problem);
                isFinished = true;
            }

            SendAnswer(request);
        }

        isRunning = false;
        Tcap.WorkingTime = TimeSpan.Zero;
        if (isFinished && Tcap.IsOpen && !Tcap.IsInitiator && !Contexts.IsClosedByInitiator(dialogue.Context))
        {
            Tcap.End();
        }

        dialogue.OnHandlersDone();
    }

    private void Answer(MapRequest request, Octets result)
    {
        if (request.Operation.ReturnsResult)
        {
            Tcap.Answer(Component.Result(request.InvokeId, request.Operation.Code, result));
        }
        else
        {
            Tcap.LeaveUnanswered(request.InvokeId);
        }
    }

    private void AnswerProblem(OperationForm form, MapRequest request, Exception problem)
    {
        if (problem is MapErrorException error)
        {
            if (ErrorForms.ToWire(error, form, dialogue.Version, request.InvokeId) is { } answer)
            {
                Tcap.Answer(answer);
                return;
            }

            if (!request.Operation.ReturnsResult && request.Operation.Errors.Count == 0)
            {
                Tcap.LeaveUnanswered(request.InvokeId);
                return;
            }
        }

        if (problem is MapException)
        {
            // Peers cause these, as often as they like.
            Stack.BadInput.Report("unfinished", $"{form.Name} for {dialogue.Remote} failed: {problem.Message}");
        }
        else
        {
            LogHandlerFault(Stack.Logger, problem, form.Name);
        }

        var systemFailure = new MapErrorException(MapErrors.SystemFailure);
        if (ErrorForms.ToWire(systemFailure, form, dialogue.Version, request.InvokeId) is { } failure)
        {
            Tcap.Answer(failure);
        }
        else
        {
            dialogue.Abort();
        }
    }

    private void SendAnswer(MapRequest request)
    {
        if (!serviceCentreInformation.IsEmpty)
        {
            Tcap.Invoke(Operations.InformServiceCentre.Code, serviceCentreInformation, timeout: null);
            serviceCentreInformation = default;
        }

        afterSending += request.Afterwards;
        Tcap.Send();
    }

    [LoggerMessage(LogLevel.Error, "The handler of {Operation} failed")]
    private static partial void LogHandlerFault(ILogger logger, Exception fault, string operation);
}
