using System.Buffers.Binary;
using System.Security.Cryptography;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Mobility.Authentication.AkaFunctions;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>What a USIM says to a challenge.</summary>
public abstract record SimAnswer
{
    private SimAnswer()
    {
    }

    public sealed override string ToString() => GetType().Name;

    public sealed record Accepted(Octets Res, Octets Ck, Octets Ik) : SimAnswer;

    /// <summary>The challenge is not from the card's home network.</summary>
    public sealed record MacFailure : SimAnswer;

    /// <summary>The challenge is genuine but not fresh.</summary>
    public sealed record SynchronisationFailure(Octets Auts) : SimAnswer;
}

/// <summary>The card in a simulated mobile.</summary>
/// <param name="sqn">The number that the card has already seen, in every slot.</param>
public sealed class SimulatedSim(SimKeys keys, long sqn = 0)
{
    private readonly long initialSqn = sqn;

    /// <summary>The array of TS 33.102 C.2.2: the last SQN accepted in each slot that has been used.</summary>
    private readonly Dictionary<long, long> accepted = [];

    public SimKeys Keys => keys;

    /// <summary>SQN-MS, the highest number accepted in any slot.</summary>
    public long HighestSqn { get; private set; } = sqn;

    /// <summary>Answers a GSM challenge with SRES.</summary>
    public Octets Authenticate(Octets rand) => AuthenticationCentre.Triplet(keys, rand).Sres;

    /// <summary>User authentication function in the USIM (TS 33.102 6.3.3).</summary>
    public SimAnswer Authenticate(Octets rand, Octets autn)
    {
        if (!keys.IsUsim || rand.Length != RandLength || autn.Length != AutnLength)
        {
            return new SimAnswer.MacFailure();
        }

        using var functions = For(keys);
        var (res, ck, ik) = (new byte[keys.ResLength], new byte[KeyLength], new byte[KeyLength]);
        var offered = Sqn.Read(autn.Span) ^ functions.F2345(rand.Span, res, ck, ik);
        Span<byte> xmac = stackalloc byte[MacLength];
        functions.F1(rand.Span, offered, BinaryPrimitives.ReadUInt16BigEndian(autn.Span[Sqn.Length..]), xmac);
        if (!CryptographicOperations.FixedTimeEquals(xmac, autn.Span[^MacLength..]))
        {
            return new SimAnswer.MacFailure();
        }

        return TryAccept(offered)
            ? new SimAnswer.Accepted(new Octets(res), new Octets(ck), new Octets(ik))
            : new SimAnswer.SynchronisationFailure(Auts(functions, rand));
    }

    private bool TryAccept(long offered)
    {
        var slot = Sqn.Ind(offered, keys.IndBits);
        if (offered >> keys.IndBits <= accepted.GetValueOrDefault(slot, initialSqn) >> keys.IndBits)
        {
            return false;
        }

        accepted[slot] = offered;
        HighestSqn = Math.Max(HighestSqn, offered);
        return true;
    }

    private Octets Auts(AkaFunctions functions, Octets rand)
    {
        var auts = new byte[AutsLength];
        Sqn.Write(HighestSqn ^ functions.F5Star(rand.Span), auts);
        functions.F1Star(rand.Span, HighestSqn, ResynchronisationAmf, auts.AsSpan(Sqn.Length));
        return new Octets(auts);
    }
}
