using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>
/// The SS Info of a GSUP message. It is a component of TS 24.080, which has TCAP's form and MAP's operations.
/// </summary>
public static class SsComponents
{
    /// <summary>Performs an invoke, and gives the answer for the mobile. Null if it is of another operation.</summary>
    public static Task<Component>? AnswerIfNamed<TArg, TResult>(
        this Invoke invoke, Operation<TArg, TResult> operation, Func<TArg, Task<TResult>> perform) =>
        invoke.OperationCode.LocalValue == operation.Code ? AnswerAsync(invoke, operation, perform) : null;

    public static Task<Component> NotSupportedAsync(this Invoke invoke) =>
        Task.FromResult(Refusal(invoke, MapErrors.FacilityNotSupported));

    /// <summary>Null if the message has no component that can be read.</summary>
    internal static Component? ComponentOf(GsupMessage message)
    {
        try
        {
            return message.SsInfo is { } info ? Ber.Decode<Component>(info.Memory) : null;
        }
        catch (BerException)
        {
            return null;
        }
    }

    /// <summary>What a mobile's answer says.</summary>
    /// <exception cref="MapErrorException">It is an error, a reject, or cannot be read.</exception>
    internal static TResult ResultOf<TArg, TResult>(this Component answer, Operation<TArg, TResult> operation)
    {
        try
        {
            return answer.ReturnResultLast is { } result
                ? operation.DecodeResult((result.Result?.Parameter ?? []).Memory)
                : throw new MapErrorException(
                    operation.Errors.FirstOrDefault(error => error.Code == answer.ReturnError?.ErrorCode.LocalValue)
                    ?? MapErrors.SystemFailure);
        }
        catch (BerException)
        {
            throw new MapErrorException(MapErrors.SystemFailure);
        }
    }

    internal static Octets ToSsInfo(this Component component) => new(Ber.Encode(component));

    private static async Task<Component> AnswerAsync<TArg, TResult>(
        Invoke invoke, Operation<TArg, TResult> operation, Func<TArg, Task<TResult>> perform)
    {
        try
        {
            var argument = operation.DecodeArgument((invoke.Parameter ?? []).Memory);
            var result = new Octets(operation.EncodeResult(await perform(argument)));
            return new Component
            {
                ReturnResultLast = new ReturnResult
                {
                    InvokeId = invoke.InvokeId,
                    Result = result.IsEmpty ? null : new() { OperationCode = invoke.OperationCode, Parameter = result },
                },
            };
        }
        catch (BerException)
        {
            return Refusal(invoke, MapErrors.UnexpectedDataValue);
        }
        catch (MapException failure)
        {
            return Refusal(invoke, (failure as MapErrorException)?.Error ?? MapErrors.SystemFailure);
        }
    }

    private static Component Refusal(Invoke invoke, MapError error) =>
        new() { ReturnError = new() { InvokeId = invoke.InvokeId, ErrorCode = new() { LocalValue = error.Code } } };
}
