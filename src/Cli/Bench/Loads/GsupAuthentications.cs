using System.Buffers.Binary;
using SuperChargerMap.Gsup;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>Requests for five vectors. Each vector is checked as a card would, and its SQN must be a new one.</summary>
internal sealed class GsupAuthentications(EventLoop loop, int subscribers) : GsupLoad(loop, subscribers)
{
    private readonly byte[] request = Encode(GsupMessageType.SendAuthInfoRequest);
    private readonly AkaFunctions card = AkaFunctions.For(Numbering.Keys);
    private readonly long[] highestSqns = new long[subscribers];

    public override Work Work => default;

    public override void Dispose()
    {
        card.Dispose();
        base.Dispose();
    }

    protected override void Send(int subscriber, int node) => Transmit(request, subscriber, node);

    protected override bool Take(int subscriber, int node, ReadOnlyMemory<byte> message)
    {
        var answer = GsupMessage.Decode(message);
        if (answer is not { IsResult: true, AuthTuples.Count: GsupAuthTuple.MaxInMessage } || !IsOpen(subscriber))
        {
            return false;
        }

        foreach (var tuple in answer.AuthTuples)
        {
            if (SqnOf(tuple) is not { } sqn || sqn <= highestSqns[subscriber])
            {
                return false;
            }

            highestSqns[subscriber] = sqn;
        }

        Complete(subscriber);
        return true;
    }

    /// <summary>Null unless the MAC, RES and both keys are the card's.</summary>
    private long? SqnOf(GsupAuthTuple tuple)
    {
        if (tuple is not { Rand: { } rand, Autn: { } autn, Res: { } xres, Ck: { } theirCk, Ik: { } theirIk })
        {
            return null;
        }

        Span<byte> res = stackalloc byte[Numbering.Keys.ResLength];
        Span<byte> mac = stackalloc byte[AkaFunctions.MacLength];
        Span<byte> ck = stackalloc byte[AkaFunctions.KeyLength];
        Span<byte> ik = stackalloc byte[AkaFunctions.KeyLength];
        var sqn = Sqn.Read(autn.Span) ^ card.F2345(rand.Span, res, ck, ik);
        card.F1(rand.Span, sqn, BinaryPrimitives.ReadUInt16BigEndian(autn.Span[Sqn.Length..]), mac);
        return autn.Span.EndsWith(mac) && res.SequenceEqual(xres.Span)
            && ck.SequenceEqual(theirCk.Span) && ik.SequenceEqual(theirIk.Span) ? sqn : null;
    }
}
