// Asks an HLR for the IMSI of an MSISDN, with the stack alone. Arguments: HOST:PORT MSISDN
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

var (own, logs, msisdn) = (new PointCode(41), NullLoggerFactory.Instance, Msisdn.Parse(args[1]));
var toHlr = new LinkOptions
{
    Name = "hlr",
    Transport = TransportKind.SctpUdp,
    Connect = TransportAddress.Parse(args[0]),
    PointCode = new PointCode(1),
};

using var loop = new ThreadEventLoop(Console.Error.WriteLine);
Console.WriteLine(await loop.InvokeAsync(async () =>
{
    var link = new M3uaLink(toHlr, own, loop, logs);
    var sccp = new SccpLayer(own, [link], [new RouteOptions { Prefix = "", Link = "hlr" }], loop, logs);
    var map = new MapStack(sccp, NodeNumber.Parse("9990041"), [Subsystem.Vlr], loop, Random.Shared, logs);
    link.Start();
    while (!link.IsActive && loop.Elapsed < TimeSpan.FromSeconds(30))
    {
        await loop.Delay(TimeSpan.FromMilliseconds(10));
    }

    var imsi = await map.CallAsync(Operations.SendImsi, msisdn.At(Subsystem.Hlr), msisdn);
    await link.StopAsync();
    return imsi;
}));
