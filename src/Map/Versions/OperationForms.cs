using System.Collections.Frozen;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>The form of each operation in each version that has it.</summary>
internal static class OperationForms
{
    private const int Versions = 4;

    private static readonly FrozenDictionary<Operation, OperationForm?[]> Forms = Collect();

    public static OperationForm? Find(Operation operation, int version) =>
        version is >= 1 and <= Versions ? Forms[operation][version - 1] : null;

    public static int HighestVersion(Operation operation) =>
        Array.FindLastIndex(Forms[operation], static form => form is not null) + 1;

    private static FrozenDictionary<Operation, OperationForm?[]> Collect()
    {
        var forms = Operations.All.ToFrozenDictionary(operation => operation, Unconverted);
        for (var version = 1; version <= 2; version++)
        {
            OperationForm[] older =
            [
                .. LocationForms.In(version),
                .. AuthenticationForms.In(version),
                .. SubscriberDataForms.In(version),
                .. CallForms.In(version),
                .. ShortMessageForms.In(version),
                .. MessageWaitingForms.In(version),
            ];
            foreach (var form in older.Where(form => form.Wire.Versions.Contains(version)))
            {
                forms[form.Spoken][version - 1] = form;
            }
        }

        return forms;
    }

    private static OperationForm?[] Unconverted(Operation operation) =>
    [
        .. Enumerable.Range(1, Versions)
            .Select(version => operation.Versions.Contains(version) ? new OperationForm(operation, operation) : null),
    ];
}
