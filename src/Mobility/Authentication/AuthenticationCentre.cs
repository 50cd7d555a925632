using System.Buffers.Binary;
using System.Security.Cryptography;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Mobility.Authentication.AkaFunctions;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>
/// Makes authentication vectors. It keeps no state: the caller stores the SQN. Outside a simulation the
/// <see cref="Random"/> must be a cryptographic one, since a challenge must not be foreseen.
/// </summary>
public static class AuthenticationCentre
{
    /// <summary>
    /// Generation of authentication vectors (TS 33.102 6.3.2), for keys that are a USIM's. The vectors use the
    /// numbers after <paramref name="sqn"/>; store <see cref="NextSqn"/> before they leave.
    /// </summary>
    /// <param name="ind">The asking node's slot; see <see cref="Sqn.Next"/>.</param>
    public static Quintuplet[] Quintuplets(SimKeys keys, long sqn, int ind, int count, Random random)
    {
        using var functions = For(keys);
        var rands = Draw(count, random);
        var vectors = new Quintuplet[count];
        for (var i = 0; i < count; i++)
        {
            vectors[i] = Generate(functions, keys.ResLength, Nth(rands, i), NextSqn(keys, sqn, ind, i + 1), keys.Amf);
        }

        return vectors;
    }

    /// <summary>The last SQN that <see cref="Quintuplets"/> uses when it is given the same values.</summary>
    public static long NextSqn(SimKeys keys, long sqn, int ind, int count) => Sqn.Next(sqn, keys.IndBits, ind, count);

    /// <summary>The vector for one challenge and exactly this SQN.</summary>
    public static Quintuplet Quintuplet(SimKeys keys, Octets rand, long sqn)
    {
        using var functions = For(keys);
        return Generate(functions, keys.ResLength, rand, sqn, keys.Amf);
    }

    /// <summary>GSM vectors, for any keys. They use no SQN.</summary>
    public static Triplet[] Triplets(SimKeys keys, int count, Random random)
    {
        var rands = Draw(count, random);
        var vectors = new Triplet[count];
        for (var i = 0; i < count; i++)
        {
            vectors[i] = Triplet(keys, Nth(rands, i));
        }

        return vectors;
    }

    /// <summary>
    /// The GSM vector for one challenge: from the card's GSM algorithm if it has one, and otherwise converted from a
    /// quintuplet (TS 33.102 6.8.1.2).
    /// </summary>
    public static Triplet Triplet(SimKeys keys, Octets rand)
    {
        var ki = keys.GsmKi ?? keys.K;
        return (keys.GsmAlgorithm ?? keys.Algorithm) switch
        {
            AuthenticationAlgorithm.Comp128v1 => Comp128v1.Run(ki.Span, rand),
            AuthenticationAlgorithm.Comp128v2 => Comp128v3.Run(ki.Span, rand, shortenKc: true),
            AuthenticationAlgorithm.Comp128v3 => Comp128v3.Run(ki.Span, rand, shortenKc: false),
            AuthenticationAlgorithm.Xor when keys.GsmKi is not null =>
                Triplet(new SimKeys(AuthenticationAlgorithm.Xor, ki), rand),
            _ => Quintuplet(keys, rand, sqn: 0).ToTriplet(),
        };
    }

    /// <summary>
    /// Re-synchronisation (TS 33.102 6.3.5): the card's own SQN, from which to go on, or null if this card did not
    /// answer <paramref name="rand"/> with <paramref name="auts"/>.
    /// </summary>
    public static long? Resynchronise(SimKeys keys, Octets rand, Octets auts)
    {
        if (!keys.IsUsim || rand.Length != RandLength || auts.Length != AutsLength)
        {
            return null;
        }

        using var functions = For(keys);
        var sqn = Sqn.Read(auts.Span) ^ functions.F5Star(rand.Span);
        Span<byte> mac = stackalloc byte[MacLength];
        functions.F1Star(rand.Span, sqn, ResynchronisationAmf, mac);
        return CryptographicOperations.FixedTimeEquals(mac, auts.Span[Sqn.Length..]) ? sqn : null;
    }

    private static Quintuplet Generate(AkaFunctions functions, int resLength, Octets rand, long sqn, ushort amf)
    {
        var octets = new byte[(2 * KeyLength) + AutnLength + resLength].AsMemory();
        var ck = octets[..KeyLength];
        var ik = octets.Slice(KeyLength, KeyLength);
        var autn = octets.Slice(2 * KeyLength, AutnLength);
        var xres = octets[^resLength..];

        var ak = functions.F2345(rand.Span, xres.Span, ck.Span, ik.Span);
        Sqn.Write(sqn ^ ak, autn.Span);
        BinaryPrimitives.WriteUInt16BigEndian(autn.Span[Sqn.Length..], amf);
        functions.F1(rand.Span, sqn, amf, autn.Span[^MacLength..]);
        return new Quintuplet(rand, new Octets(xres), new Octets(ck), new Octets(ik), new Octets(autn));
    }

    private static byte[] Draw(int count, Random random)
    {
        var rands = new byte[count * RandLength];
        random.NextBytes(rands);
        return rands;
    }

    private static Octets Nth(byte[] rands, int index) => new(rands.AsMemory(index * RandLength, RandLength));
}
