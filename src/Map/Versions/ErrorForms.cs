using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Versions;

/// <summary>Errors between their newest form and that of a dialogue's version (TS 29.002 17.1.4).</summary>
internal static class ErrorForms
{
    /// <summary>The component that answers with an error, or null if the operation may not return it.</summary>
    public static Component? ToWire(MapErrorException problem, OperationForm form, int version, int invokeId)
    {
        if (problem.Parameter is Octets encoded && form.IsRaw)
        {
            return Component.Error(invokeId, problem.Error.Code, encoded);
        }

        var error = version < 3 ? Substitute(problem.Error, form, version) : problem.Error;
        if (!form.Wire.MayReturn(error))
        {
            // Version 2 acknowledges a purge whatever came of it.
            return form.Wire is { ReturnsResult: true, Errors.Count: 0 } && form.Spoken.MayReturn(error)
                ? Component.Result(invokeId, form.Wire.Code, default)
                : null;
        }

        var newest = error == problem.Error ? problem.Parameter : null;
        if (newest is null && error == MapErrors.RoamingNotAllowed)
        {
            // This parameter is mandatory.
            newest = Up(RoamingNotAllowedCause.PlmnRoamingNotAllowed);
        }

        var parameter = version < 3 ? Down(newest, version) : Extensible(newest);
        return Component.Error(
            invokeId,
            error.Code,
            new Octets(MapErrors.Find(error.Code, version)!.Parameter.EncodeObject(parameter)));
    }

    public static MapErrorException FromWire(MapError error, Octets parameter, OperationForm form)
    {
        if (error == MapErrors.AbsentSubscriberV2 && form.Spoken.MayReturn(MapErrors.AbsentSubscriberSm))
        {
            return new MapErrorException(MapErrors.AbsentSubscriberSm);
        }

        var newest = MapErrors.Find(error.Code, version: 3) ?? error;
        try
        {
            return new MapErrorException(newest, Up(error.Parameter.DecodeObject(parameter.Memory)));
        }
        catch (BerException)
        {
            // Peers mix up the forms, and the error says more than a reject of its parameter would.
            return new MapErrorException(newest);
        }
    }

    /// <summary>The nearest error that an older version has.</summary>
    private static MapError Substitute(MapError error, OperationForm form, int version)
    {
        if (error == MapErrors.AbsentSubscriberSm)
        {
            return MapErrors.AbsentSubscriber;
        }

        return version > 1 || form.Spoken.Versions is [1] ? error
            : error == MapErrors.DataMissing ? MapErrors.UnexpectedDataValue
            : error == MapErrors.NumberChanged ? MapErrors.UnknownSubscriber
            : error == MapErrors.CugReject ? MapErrors.CallBarred
            : error == MapErrors.IllegalEquipment || error == MapErrors.SubscriberBusyForMtSms ? MapErrors.SystemFailure
            : error;
    }

    /// <summary>Version 3 sends the sequence of the two choices that version 2 sends bare.</summary>
    private static object? Extensible(object? parameter) => parameter switch
    {
        SystemFailureParam { NetworkResource: { } resource } =>
            new SystemFailureParam { ExtensibleSystemFailureParam = new() { NetworkResource = resource } },
        CallBarredParam { CallBarringCause: { } cause } =>
            new CallBarredParam { ExtensibleCallBarredParam = new() { CallBarringCause = cause } },
        _ => parameter,
    };

    private static object? Down(object? parameter, int version) => Extensible(parameter) switch
    {
        SystemFailureParam { ExtensibleSystemFailureParam.NetworkResource: { } resource } =>
            new SystemFailureParam { NetworkResource = resource },
        CallBarredParam { ExtensibleCallBarredParam.CallBarringCause: { } cause } =>
            new CallBarredParam { CallBarringCause = cause },
        RoamingNotAllowedParam roaming when version > 1 => roaming.RoamingNotAllowedCause,
        CugRejectParam group => group.CugRejectCause,
        SmDeliveryFailureCause failure when version == 1 => failure.SmEnumeratedDeliveryFailureCause,
        SmDeliveryFailureCause failure => failure with { ExtensionContainer = null },

        // Those of the supplementary services, and those that are given in an older form already.
        SsIncompatibilityCause or SsSubscriptionOption or Octets or Enum or bool => parameter,
        _ => null,
    };

    private static object? Up(object? parameter) => parameter switch
    {
        RoamingNotAllowedCause cause => new RoamingNotAllowedParam { RoamingNotAllowedCause = cause },
        CugRejectCause cause => new CugRejectParam { CugRejectCause = cause },
        SmEnumeratedDeliveryFailureCause cause =>
            new SmDeliveryFailureCause { SmEnumeratedDeliveryFailureCause = cause },
        bool or SsSubscriptionOption => null,
        _ => parameter,
    };
}
