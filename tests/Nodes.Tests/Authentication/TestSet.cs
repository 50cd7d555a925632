using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Nodes.Tests.Authentication;

/// <summary>One of 3GPP's test sets, in hex.</summary>
public sealed record TestSet(
    string Name,
    string K,
    string Rand,
    string Sqn,
    string Amf,
    string Op,
    string Opc,
    string F1,
    string F1Star,
    string F2,
    string F3,
    string F4,
    string F5,
    string F5Star,
    int KeccakIterations = 1)
{
    public long SqnValue => Convert.ToInt64(Sqn, 16);

    public ushort AmfValue => Convert.ToUInt16(Amf, 16);

    public Octets RandValue => Octets.FromHex(Rand);

    public override string ToString() => Name;
}
