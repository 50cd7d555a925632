using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Decode;

/// <summary>One protocol layer of a message, read by the codec that the nodes use.</summary>
internal abstract class DecodedLayer
{
    /// <summary>The key of this layer in the JSON of a message.</summary>
    public abstract string Name { get; }

    /// <summary>The layer that this one carries, if any.</summary>
    public virtual DecodedLayer? Inner => null;

    /// <summary>This layer and those within it, from the outside in.</summary>
    public IEnumerable<DecodedLayer> Layers => Inner is null ? [this] : Inner.Layers.Prepend(this);

    /// <summary>Encodes the decoded values again, those of the layers within included.</summary>
    public abstract byte[] Encode();

    public abstract JsonObject ToJson();

    /// <summary>Reads the payload of a layer, which need not be what its header suggests.</summary>
    protected static DecodedLayer ReadPayload(
        ReadOnlyMemory<byte> payload, Func<ReadOnlyMemory<byte>, DecodedLayer> read)
    {
        try
        {
            return read(payload);
        }
        catch (Exception fault) when (fault is FormatException or BerException)
        {
            return new RawPayload(payload, fault.Message);
        }
    }
}

/// <summary>A payload that is left as octets.</summary>
internal sealed class RawPayload(ReadOnlyMemory<byte> octets, string reason) : DecodedLayer
{
    public override string Name => "payload";

    public override byte[] Encode() => octets.ToArray();

    public override JsonObject ToJson() => new() { ["hex"] = Json.Hex(octets), ["undecoded"] = reason };
}
