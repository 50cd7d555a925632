using System.Buffers.Binary;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions.Parts;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>
/// A set of parts of the subscriber data, such as the MSISDN, one teleservice or one PDP context. It says where a
/// node may be out of date, not what the values are.
/// </summary>
public sealed record DataParts
{
    private const int KeySize = 16;

    private DataParts(ValueList<PartKey> keys) => Keys = keys;

    public static DataParts None { get; } = new([]);

    public bool IsEmpty => Keys.Count == 0;

    public Octets Encoded
    {
        get
        {
            var octets = new byte[Keys.Count * KeySize];
            for (var index = 0; index < Keys.Count; index++)
            {
                BinaryPrimitives.WriteUInt128BigEndian(octets.AsSpan(index * KeySize), Keys[index].Packed);
            }

            return new Octets(octets);
        }
    }

    internal ValueList<PartKey> Keys { get; }

    /// <exception cref="FormatException">The octets did not come from <see cref="Encoded"/>.</exception>
    public static DataParts Decode(Octets encoded) => encoded.Length % KeySize == 0
        ? Of(encoded.ToArray().Chunk(KeySize).Select(key => new PartKey(BinaryPrimitives.ReadUInt128BigEndian(key))))
        : throw new FormatException($"A set of data parts cannot be {encoded.Length} octets long.");

    public DataParts Union(DataParts other) => IsEmpty ? other : Of(Keys.Concat(other.Keys));

    internal static DataParts Of(IEnumerable<PartKey> keys) => new([.. keys.Distinct().Order()]);
}
