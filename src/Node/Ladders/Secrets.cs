using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Decode;

namespace SuperChargerMap.Node.Ladders;

/// <summary>
/// Overwrites keys and authentication vectors with zeros. Every tag and length stays, so the message is as well-formed
/// as it was. What might be a secret, because it cannot be read, counts as one.
/// </summary>
internal static class Secrets
{
    /// <summary>Each has the same code in every version of MAP.</summary>
    private static readonly int[] OperationsWithSecrets =
    [
        Operations.SendAuthenticationInfo.Code,
        Operations.SendIdentification.Code,
        Operations.SendParameters.Code,
        Operations.AuthenticationFailureReport.Code,
    ];

    private static readonly string[] SecretFields =
        ["rand", "sres", "kc", "xres", "ck", "ik", "autn", "auts", "kasme", "ki"];

    /// <summary>Blanks a message and its segments in place. True if it then has to be decoded again.</summary>
    public static bool Blank(DecodedTcap decoded, WholeMessage whole)
    {
        var suspects = decoded.Components.Where(MayHaveSecrets).ToList();
        if (suspects.Count == 0)
        {
            return false;
        }

        suspects.ForEach(component => Blank(component.Parameter));
        var rest = whole.Data;
        foreach (var carrier in whole.Carriers)
        {
            rest[..carrier.Data.Length].CopyTo(MemoryMarshal.AsMemory(carrier.Data));
            rest = rest[carrier.Data.Length..];
        }

        return true;
    }

    // Some operations that the modules leave out, such as those of handover, carry keys too.
    private static bool MayHaveSecrets(DecodedComponent component) =>
        component is { Kind: ComponentKind.Invoke or ComponentKind.Result, Parameter.Encoded: not null }
        && (component.Parameter.Name is null || OperationsWithSecrets.Contains(component.Code!.LocalValue!.Value));

    private static void Blank(MapParameter parameter)
    {
        var encoded = parameter.Encoded!.Value.Memory;
        var records = AsnValues.Within(parameter.Value).OfType<AsnRecord>().ToList();
        var secrets = records.SelectMany(record => record.PresentFields())
            .Where(each => SecretFields.Contains(each.Field.Name))
            .Select(each => ((Octets)each.Value).Memory)
            .ToList();

        // A value is a slice of the message, unless it was joined from the pieces of a constructed string.
        if (!parameter.IsDecoded || !secrets.All(secret => encoded.Span.Overlaps(secret.Span)))
        {
            ClearValues(encoded);
            return;
        }

        secrets.ForEach(Clear);
        foreach (var unknown in records.SelectMany(record => record.Unknown))
        {
            ClearValues(unknown.Encoded.Memory);
        }
    }

    /// <summary>Clears each primitive element within, and whatever is not an element.</summary>
    private static void ClearValues(ReadOnlyMemory<byte> encoded)
    {
        var pending = new Stack<ReadOnlyMemory<byte>>([encoded]);
        while (pending.TryPop(out var rest))
        {
            while (BerElement.TryRead(ref rest, out var element))
            {
                if (element.Tag.IsConstructed)
                {
                    pending.Push(element.Contents);
                }
                else
                {
                    Clear(element.Contents);
                }
            }

            Clear(rest);
        }
    }

    private static void Clear(ReadOnlyMemory<byte> octets) => MemoryMarshal.AsMemory(octets).Span.Clear();
}
