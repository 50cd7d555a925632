namespace SuperChargerMap.MapCodec;

/// <summary>Every operation of the modules.</summary>
public static partial class Operations
{
    /// <summary>The form that the code has in a version of any context.</summary>
    public static Operation? Find(int code, int version) => Find(All, code, version);

    /// <summary>The form that the code has in a version of this context, whichever side invokes it.</summary>
    public static Operation? Find(int code, int version, ApplicationContext context) =>
        Find(context.InitiatorOperations(version), code, version)
        ?? Find(context.ResponderOperations(version), code, version);

    private static Operation? Find(ValueList<Operation> operations, int code, int version)
    {
        foreach (Operation operation in operations.Span)
        {
            if (operation.Code == code && operation.IsIn(version))
            {
                return operation;
            }
        }

        return null;
    }
}

/// <summary>Every error of the modules.</summary>
public static partial class MapErrors
{
    /// <summary>The form that the code has in a version.</summary>
    public static MapError? Find(int code, int version) =>
        All.FirstOrDefault(error => error.Code == code && error.Versions.Contains(version))
        ?? All.FirstOrDefault(error => error.Code == code && error.Versions.Count == 0);
}

/// <summary>Every application context of the modules.</summary>
public static partial class ApplicationContexts
{
    public static ApplicationContext? Find(int arc)
    {
        foreach (ApplicationContext context in All.Span)
        {
            if (context.Arc == arc)
            {
                return context;
            }
        }

        return null;
    }
}
