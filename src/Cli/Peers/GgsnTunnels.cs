using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Peers;

/// <summary>The PDP contexts of a GGSN without a user plane (TS 29.060 clause 7.3). It serves every APN.</summary>
internal sealed class GgsnTunnels
{
    /// <summary>The hosts of 10.45.0.0/16, which also bound the number of contexts.</summary>
    private const int Addresses = 65_534;

    private readonly GtpEndpoint gtp;
    private readonly Action<string> say;
    private readonly Dictionary<uint, Context> byTeid = [];
    private readonly Dictionary<(Imsi, int Nsapi), Context> byMobile = [];
    private readonly HashSet<EndUserAddress> inUse = [];
    private uint lastTeid;
    private int lastHost;

    public GgsnTunnels(GtpEndpoint gtp, Random random, Action<string> say)
    {
        (this.gtp, this.say) = (gtp, say);

        // An SGSN may still hold the tunnels of an earlier run.
        lastTeid = (uint)random.Next();
        gtp.Serve<CreatePdpContextRequest, CreatePdpContextResponse>((request, _) => Task.FromResult(Create(request)));
        gtp.Serve<UpdatePdpContextRequest, UpdatePdpContextResponse>((request, _) => Task.FromResult(Update(request)));
        gtp.Serve<DeletePdpContextRequest, DeletePdpContextResponse>((request, _) => Task.FromResult(Delete(request)));
    }

    public event Action<Context>? Created;

    public IReadOnlyCollection<Context> All => byTeid.Values;

    public uint NextTeid() => ++lastTeid == 0 ? ++lastTeid : lastTeid;

    /// <summary>
    /// The next address that no context has. One is always free, as the last is never given to a context.
    /// </summary>
    public EndUserAddress NextAddress()
    {
        EndUserAddress address;
        do
        {
            lastHost = (lastHost % Addresses) + 1;
            address = EndUserAddress.Of(new IPAddress([10, 45, (byte)(lastHost >> 8), (byte)lastHost]));
        }
        while (inUse.Contains(address));

        return address;
    }

    /// <summary>Ends every context, so that no SGSN keeps one for a GGSN that has gone.</summary>
    public Task DeleteAllAsync() => Task.WhenAll(byTeid.Values.ToList().Select(async context =>
    {
        Remove(context);
        try
        {
            var request = new DeletePdpContextRequest
            {
                Teid = context.SgsnTeid,
                Teardown = true,
                Nsapi = context.Nsapi,
            };
            await gtp.RequestAsync(new IPEndPoint(context.Sgsn, GtpOptions.Port), request);
            say($"{context}: deleted by this GGSN.");
        }
        catch (GtpException silence)
        {
            say($"{context}: {silence.Message}");
        }
    }));

    private CreatePdpContextResponse Create(CreatePdpContextRequest request)
    {
        if (request is not { Imsi: { } imsi, ControlTeid: { } sgsnTeid, Apn: { } apn, EndUserAddress: { } wanted })
        {
            return new CreatePdpContextResponse(GtpCause.MandatoryIeMissing);
        }

        // A request for an NSAPI that is in use starts a new session (clause 7.3.1).
        if (byMobile.TryGetValue((imsi, request.Nsapi), out var earlier))
        {
            Remove(earlier);
        }

        if (RefusalOf(wanted) is { } cause)
        {
            say($"IMSI {imsi}: refused a context on {PeerWords.Printable(apn)} with {PeerWords.NameOf(cause)}.");
            return new CreatePdpContextResponse(cause);
        }

        var context = new Context(NextTeid(), imsi, request.Nsapi, apn, wanted.Address.IsEmpty ? NextAddress() : wanted)
        {
            Sgsn = request.SgsnControlAddress,
            SgsnTeid = sgsnTeid,
        };
        byTeid[context.Teid] = byMobile[(imsi, context.Nsapi)] = context;
        inUse.Add(context.Address);
        say($"{context}: created by SGSN {context.Sgsn}.");
        Created?.Invoke(context);
        return new CreatePdpContextResponse(GtpCause.RequestAccepted)
        {
            ReorderingRequired = false,
            DataTeid = context.Teid,
            ControlTeid = context.Teid,
            ChargingId = context.Teid,
            EndUserAddress = context.Address,
            GgsnControlAddress = gtp.Local.Address,
            GgsnDataAddress = gtp.Local.Address,
            Qos = request.Qos,
        };
    }

    private GtpCause? RefusalOf(EndUserAddress wanted) => wanted switch
    {
        { Type: not PdpAddressType.Ipv4 } or { Address.Length: not (0 or 4) } => GtpCause.UnknownPdpAddressOrType,
        _ when inUse.Contains(wanted) => GtpCause.UnknownPdpAddressOrType,
        _ when byTeid.Count == Addresses - 1 => GtpCause.AllDynamicAddressesOccupied,
        _ => null,
    };

    private UpdatePdpContextResponse Update(UpdatePdpContextRequest request)
    {
        if (Find(request.Teid, request.Nsapi) is not { } context)
        {
            return new UpdatePdpContextResponse(GtpCause.NonExistent);
        }

        if (request.SgsnControlAddress is not { } sgsn)
        {
            return new UpdatePdpContextResponse(GtpCause.MandatoryIeMissing) { Teid = context.SgsnTeid };
        }

        (context.Sgsn, context.SgsnTeid) = (sgsn, request.ControlTeid ?? context.SgsnTeid);
        say($"{context}: updated by SGSN {sgsn}.");
        return new UpdatePdpContextResponse(GtpCause.RequestAccepted)
        {
            Teid = context.SgsnTeid,
            DataTeid = context.Teid,
            ChargingId = context.Teid,
            GgsnControlAddress = gtp.Local.Address,
            GgsnDataAddress = gtp.Local.Address,
            Qos = request.Qos,
        };
    }

    private DeletePdpContextResponse Delete(DeletePdpContextRequest request)
    {
        if (Find(request.Teid, request.Nsapi) is not { } context)
        {
            return new DeletePdpContextResponse(GtpCause.NonExistent);
        }

        Remove(context);
        say($"{context}: deleted by its SGSN.");
        return new DeletePdpContextResponse(GtpCause.RequestAccepted) { Teid = context.SgsnTeid };
    }

    private Context? Find(uint teid, int nsapi) =>
        byTeid.TryGetValue(teid, out var context) && context.Nsapi == nsapi ? context : null;

    private void Remove(Context context)
    {
        byTeid.Remove(context.Teid);
        byMobile.Remove((context.Imsi, context.Nsapi));
        inUse.Remove(context.Address);
    }

    public sealed record Context(uint Teid, Imsi Imsi, int Nsapi, string Apn, EndUserAddress Address)
    {
        public required IPAddress Sgsn { get; set; }

        public required uint SgsnTeid { get; set; }

        public override string ToString() =>
            $"IMSI {Imsi}, NSAPI {Nsapi}, {Address.IpAddress} on {PeerWords.Printable(Apn)}";
    }
}
