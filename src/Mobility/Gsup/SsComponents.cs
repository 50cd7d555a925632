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
    /// <summary>Performs an invoke as the given operation, and gives the result or the error for the mobile.</summary>
    public static async Task<Component> AnswerAsync<TArg, TResult>(
        this Invoke invoke, Operation<TArg, TResult> operation, Func<TArg, Task<TResult>> perform)
    {
        try
        {
            var result = operation.EncodeResult(await perform(operation.DecodeArgument((invoke.Parameter ?? []).Memory)));
            return new Component
            {
                ReturnResultLast = new ReturnResult
                {
                    InvokeId = invoke.InvokeId,
                    Result = result.Length == 0
                        ? null
                        : new() { OperationCode = invoke.OperationCode, Parameter = new Octets(result) },
                },
            };
        }
        catch (BerException)
        {
            return invoke.Refusal(MapErrors.UnexpectedDataValue);
        }
        catch (MapException failure)
        {
            return invoke.Refusal((failure as MapErrorException)?.Error ?? MapErrors.SystemFailure);
        }
    }

    public static Component Refusal(this Invoke invoke, MapError error) =>
        new() { ReturnError = new() { InvokeId = invoke.InvokeId, ErrorCode = new() { LocalValue = error.Code } } };

    public static bool Names(this Invoke invoke, Operation operation) => invoke.OperationCode.LocalValue == operation.Code;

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
}
