using Microsoft.Extensions.Logging;
using SuperChargerMap.Map.Dialogues;
using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map;

/// <summary>
/// The MAP service provider of one node (TS 29.002 clause 15). Its users speak the newest form of each operation,
/// whatever version the peer has. It is made and used on its event loop.
/// </summary>
public sealed class MapStack
{
    private readonly TcapLayer tcap;
    private readonly DialogueAcceptor acceptor;
    private readonly PeerVersions peerVersions;
    private readonly SccpAddress defaultAddress;

    /// <param name="subsystems">The subsystems to serve. Dialogues are opened from the first.</param>
    /// <param name="addressAt">Our calling address, where that is not the title <paramref name="own"/>.</param>
    public MapStack(
        SccpLayer sccp,
        NodeNumber own,
        IReadOnlyList<Subsystem> subsystems,
        EventLoop loop,
        Random random,
        ILoggerFactory logs,
        MapOptions? options = null,
        Func<Subsystem, SccpAddress>? addressAt = null)
    {
        ArgumentOutOfRangeException.ThrowIfZero(subsystems.Count);
        Options = options ?? new MapOptions();
        Loop = loop;
        Logger = logs.CreateLogger<MapStack>();
        BadInput = new BadInputLog(loop, Logger, "MAP");
        Services = new ServiceTable(Options.MaxVersion);
        peerVersions = new PeerVersions(loop, Options.VersionMemory);
        acceptor = new DialogueAcceptor(this);
        SccpAddress[] addresses = [.. subsystems.Select(addressAt ?? (subsystem => own.At(subsystem)))];
        defaultAddress = addresses[0];
        tcap = new TcapLayer(sccp, addresses, acceptor.OnBegin, loop, random, logs, Options);
    }

    public int OpenDialogues => tcap.OpenDialogues;

    /// <summary>Sees each operation in a dialogue that a peer has opened, before its handler does.</summary>
    public MapScreen? Screen { get; set; }

    internal MapOptions Options { get; }

    internal EventLoop Loop { get; }

    internal ILogger Logger { get; }

    internal BadInputLog BadInput { get; }

    internal ServiceTable Services { get; }

    /// <summary>Serves an operation in every context and version in which an initiator may invoke it.</summary>
    public void Serve<TArg, TResult>(Operation<TArg, TResult> operation, Func<MapRequest<TArg>, Task<TResult>> handler)
    {
        foreach (var context in Contexts.OpenedBy(operation))
        {
            for (var version = Contexts.LowestVersion(context); version <= context.MaxVersion; version++)
            {
                if (OperationForms.Find(operation, version) is { } form)
                {
                    Services.Add(context, version, new Service<TArg, TResult>(form, handler));
                }
            }
        }
    }

    /// <summary>
    /// Serves, without decoding or conversion, each operation of a context that has no typed handler. The handler gets
    /// the encoded argument and returns the encoded result, or empty octets for none.
    /// </summary>
    public void ServeRaw(ApplicationContext context, Func<MapRequest<Octets>, Task<Octets>> handler)
    {
        for (var version = context.MinVersion; version <= context.MaxVersion; version++)
        {
            foreach (var operation in context.InitiatorOperations(version))
            {
                Services.Add(context, version, new Service<Octets, Octets>(OperationForm.Raw(operation), handler));
            }
        }
    }

    /// <summary>
    /// Invokes one operation in a dialogue of its own, falling back to the version that the peer has.
    /// </summary>
    /// <exception cref="MapException">The peer returned an error, or the dialogue failed.</exception>
    public Task<TResult> CallAsync<TArg, TResult>(
        Operation<TArg, TResult> operation, SccpAddress to, TArg argument, DialogueOptions? options = null) =>
        ConverseAsync(
            Contexts.OpenedBy(operation)[0],
            to,
            (operation, argument),
            static (dialogue, call) => dialogue.InvokeAsync(call.operation, call.argument),
            options,
            OperationForms.HighestVersion(operation));

    /// <summary>
    /// Runs a procedure in a new dialogue, and closes the dialogue after it. If the peer asks for another version, the
    /// procedure is cut short at its first await of the dialogue and run again from the start.
    /// </summary>
    public Task<T> ConverseAsync<T>(
        ApplicationContext context,
        SccpAddress to,
        Func<MapDialogue, Task<T>> procedure,
        DialogueOptions? options = null) =>
        ConverseAsync(context, to, procedure, static (dialogue, run) => run(dialogue), options, context.MaxVersion);

    /// <summary>
    /// Opens a dialogue in one version, for a relay that cannot tell beforehand when it will close it.
    /// </summary>
    /// <exception cref="MapDialogueException">Too many dialogues are open.</exception>
    public MapDialogue Open(ApplicationContext context, int version, SccpAddress to, DialogueOptions options) => Begin(
        context, to, new VersionNegotiation(peerVersions, context, to, version, new() { Version = version }), options);

    /// <summary>Sheds the dialogues that peers open from now on, and completes when none is open.</summary>
    public Task DrainAsync() => tcap.DrainAsync();

    private async Task<T> ConverseAsync<TState, T>(
        ApplicationContext context,
        SccpAddress to,
        TState state,
        Func<MapDialogue, TState, Task<T>> procedure,
        DialogueOptions? options,
        int highestVersion)
    {
        var highest = Math.Min(Math.Min(highestVersion, context.MaxVersion), Options.MaxVersion);
        var negotiation = new VersionNegotiation(peerVersions, context, to, highest, options);
        while (true)
        {
            var dialogue = Begin(context, to, negotiation, options);
            try
            {
                var outcome = await procedure(dialogue, state);
                await dialogue.ConfirmAsync();
                dialogue.Close();
                return outcome;
            }
            catch (Exception) when (dialogue.IsSuperseded)
            {
                // The negotiation has moved on to the version that the peer asked for.
            }
            catch (MapException)
            {
                dialogue.Close();
                throw;
            }
            catch (Exception)
            {
                dialogue.Abort();
                throw;
            }
        }
    }

    private MapDialogue Begin(
        ApplicationContext context, SccpAddress to, VersionNegotiation negotiation, DialogueOptions? options)
    {
        var version = negotiation.Version;
        var name = version > 1 ? ContextName.Encode(context.Arc, version) : default;
        var opening = DialoguePdus.Open(options?.DestinationReference, options?.OriginationReference);
        var transport = tcap.TryOpen(options?.From ?? defaultAddress, to, name, opening)
            ?? throw new MapDialogueException(
                DialogueFailure.Overload,
                $"No dialogue with {to} was opened: {Options.MaxDialogues} are open already, which is the limit.");
        return new MapDialogue(this, transport, context, version, negotiation)
        {
            DestinationReference = options?.DestinationReference,
            OriginationReference = options?.OriginationReference,
        };
    }
}
