using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>A handler, and the form in which one version carries its operation.</summary>
internal abstract class Service(OperationForm form)
{
    public OperationForm Form { get; } = form;

    /// <summary>The first of the services that takes an invoke, or null if none has its operation.</summary>
    /// <exception cref="BerException">The argument is mistyped.</exception>
    public static Service? Choose(List<Service>? services, in Component invoke, object? previous, out object? argument)
    {
        for (var index = 0; index < services?.Count; index++)
        {
            var form = services[index].Form;
            if (form.Wire.Code == invoke.Code && form.TryDecodeArgument(invoke.Parameter, previous, out argument))
            {
                return services[index];
            }
        }

        argument = null;
        return null;
    }

    /// <summary>
    /// Puts a service where it is found before the raw ones, in place of any earlier one for its form.
    /// </summary>
    public void AddTo(List<Service> services)
    {
        for (var index = services.Count - 1; index >= 0; index--)
        {
            if (services[index].Form == Form)
            {
                services.RemoveAt(index);
            }
        }

        services.Insert(Form.IsRaw ? services.Count : 0, this);
    }

    public abstract MapRequest CreateRequest(MapDialogue dialogue, in Component invoke, object? argument);

    /// <summary>Gives the handler's own task: an await around it would cost each operation a state machine.</summary>
    public abstract Task PerformAsync(MapRequest request);

    /// <summary>The encoded result of a task that <see cref="PerformAsync"/> gave and that has succeeded.</summary>
    public abstract Octets ResultOf(Task performed);
}

internal sealed class Service<TArg, TResult>(OperationForm form, Func<MapRequest<TArg>, Task<TResult>> handler)
    : Service(form)
{
    public override MapRequest CreateRequest(MapDialogue dialogue, in Component invoke, object? argument) =>
        new MapRequest<TArg>(dialogue, Form.Wire, invoke.InvokeId!.Value, invoke.Parameter, (TArg)argument!);

    public override Task PerformAsync(MapRequest request) => handler((MapRequest<TArg>)request);

    public override Octets ResultOf(Task performed) => Form.EncodeResult(((Task<TResult>)performed).Result);
}
