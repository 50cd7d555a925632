using System.Net;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran;

namespace SuperChargerMap.Sgsn;

/// <summary>The SGSN's end of GTP. No procedure fails for a silent peer: each has a way to go on.</summary>
internal sealed class GnInterface : IDisposable
{
    private readonly Random random;
    private readonly BadInputLog silences;

    public GnInterface(SgsnOptions options, NodeContext context, IDatagramPort port)
    {
        random = context.Random;
        silences = new BadInputLog(context.Loop, context.Logs.CreateLogger<GnInterface>(), "gtp");

        // Peers look only for a change (TS 23.007 clause 18), which the clock gives without a store.
        RestartCounter = (byte)context.Loop.Time.GetUtcNow().ToUnixTimeSeconds();
        var timers = new GtpOptions
        {
            T3 = options.GtpTimeout,
            N3 = options.GtpAttempts,
            RestartCounter = RestartCounter,
        };
        Endpoint = new GtpEndpoint(port, context.Loop, random, context.Logs, timers, context.Capture);
    }

    public GtpEndpoint Endpoint { get; }

    public IPAddress Address => Endpoint.Local.Address;

    public byte RestartCounter { get; }

    public static RouteingAreaIdentity IdentityOf(Area area)
    {
        var codes = area.ToString().Split('-');
        return new RouteingAreaIdentity(codes[0], codes[1], area.Lac, area.Rac ?? 0);
    }

    /// <summary>A tunnel identifier that is not 0, and that a stranger cannot guess.</summary>
    public uint DrawTeid() => (uint)random.Next(1, int.MaxValue);

    /// <summary>The response, or null if none came.</summary>
    public async Task<TResponse?> AskAsync<TResponse>(IPEndPoint peer, GtpRequest<TResponse> request)
        where TResponse : GtpMessage
    {
        try
        {
            return await Endpoint.RequestAsync(peer, request);
        }
        catch (GtpException silence)
        {
            silences.Report("unanswered", silence.Message);
            return null;
        }
    }

    public void Dispose() => Endpoint.Dispose();
}
