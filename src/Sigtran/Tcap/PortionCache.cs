using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>
/// Nearly every dialogue opens with one of a few dialogue portions, so each is coded only once.
/// A table that fills up is emptied.
/// </summary>
internal sealed class PortionCache
{
    private const int Capacity = 256;

    private readonly Dictionary<Octets, byte[]> requests = [];
    private readonly Dictionary<Octets, byte[]> acceptances = [];
    private readonly Dictionary<Octets, DialoguePdu?> received = [];

    public byte[] Request(Octets context, External? information) => information is null
        ? Find(requests, context, static name => DialoguePortion.Request(name, information: null))
        : DialoguePortion.Request(context, information);

    public byte[] Acceptance(Octets context) => Find(acceptances, context, DialoguePortion.Acceptance);

    /// <inheritdoc cref="DialoguePortion.Read"/>
    public DialoguePdu? Read(ReadOnlyMemory<byte> portion) =>
        Find(received, new Octets(portion), static encoded => DialoguePortion.Read(encoded.Memory));

    private static T Find<T>(Dictionary<Octets, T> table, Octets key, Func<Octets, T> code)
    {
        if (table.TryGetValue(key, out var value))
        {
            return value;
        }

        if (table.Count == Capacity)
        {
            table.Clear();
        }

        return table[key] = code(key);
    }
}
