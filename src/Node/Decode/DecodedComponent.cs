using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Node.Decode;

internal enum ComponentKind
{
    Invoke,
    Result,
    Error,
    Reject,
}

/// <summary>A TCAP component, with its parameter read as MAP where that is possible.</summary>
internal sealed class DecodedComponent
{
    private readonly Component component;

    public DecodedComponent(Octets encoded, MapSyntax syntax)
    {
        component = Ber.Decode<Component>(encoded.Memory);
        (Kind, InvokeId, Code, var parameter) = Body switch
        {
            Invoke invoke => (ComponentKind.Invoke, invoke.InvokeId, invoke.OperationCode, invoke.Parameter),
            ReturnResult result =>
                (ComponentKind.Result, result.InvokeId, result.Result?.OperationCode, result.Result?.Parameter),
            ReturnError error => (ComponentKind.Error, error.InvokeId, error.ErrorCode, error.Parameter),
            _ => (ComponentKind.Reject, component.Reject!.InvokeId.Derivable, default(Code), default(Octets?)),
        };
        Parameter = syntax.Read(Kind, Code?.LocalValue, parameter);
    }

    public ComponentKind Kind { get; }

    public int? InvokeId { get; }

    /// <summary>The code of the operation or the error.</summary>
    public Code? Code { get; }

    public MapParameter Parameter { get; }

    /// <summary>The problem of a reject.</summary>
    public string? Problem => component.Reject is { } reject ? AsnJson.ChosenWords(reject.Problem) : null;

    private object Body => component.PresentFields().Single().Value;

    public Octets Encode()
    {
        var parameter = Parameter.Encode();
        return new Octets(Ber.Encode(component switch
        {
            { Invoke: { } invoke } => component with { Invoke = invoke with { Parameter = parameter } },
            { ReturnResultLast: { } last } => component with { ReturnResultLast = With(last, parameter) },
            { ReturnResultNotLast: { } part } => component with { ReturnResultNotLast = With(part, parameter) },
            { ReturnError: { } error } => component with { ReturnError = error with { Parameter = parameter } },
            _ => component,
        }));
    }

    public JsonObject ToJson() => new JsonObject
    {
        ["type"] = component.PresentFields().Single().Field.Name,
        ["invoke_id"] = InvokeId,
        ["linked_id"] = component.Invoke?.LinkedId,
        ["code"] = (JsonNode?)Code?.LocalValue ?? Code?.GlobalValue?.ToString(),
        ["name"] = Parameter.Name,
        ["problem"] = component.Reject is { } reject ? AsnJson.Of(reject.Problem) : null,
        ["syntax"] = Parameter.Value is null ? null : Parameter.Type?.Name,
        ["parameter"] = Parameter is { Type: { } type, Value: { } value } ? AsnJson.Of(type, value) : null,
        ["hex"] = Parameter.IsDecoded ? null : Parameter.Encoded?.ToString(),
        ["undecoded"] = Parameter.Undecoded,
    }.Trimmed();

    private static ReturnResult With(ReturnResult answer, Octets? parameter) =>
        answer.Result is null ? answer : answer with { Result = answer.Result with { Parameter = parameter } };
}
