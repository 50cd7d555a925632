// One end of a bare association, for tests that need it in another process or on another kernel.
//   serve TRANSPORT ADDRESS                echoes every message, until it is killed
//   send TRANSPORT ADDRESS [UDP-PORT]      checks the echoes of one round of messages
//   stream TRANSPORT ADDRESS [UDP-PORT]    does round after round, and one more after SIGTERM
using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;
using SuperChargerMap.EchoPeer;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

var address = TransportAddress.Parse(args[2]);
var options = new TransportOptions
{
    Kind = Enum.Parse<TransportKind>(args[1]),
    RemoteUdpPort = args.Length > 3 ? int.Parse(args[3], CultureInfo.InvariantCulture) : null,
};
using var loop = new ThreadEventLoop(fault => Environment.FailFast(null, fault));
using ILoggerFactory logs = new ConsoleLog();
try
{
    await loop.InvokeAsync(async () =>
    {
        var transport = Transport.Create(options, loop, logs);
        await (args[0] == "serve" ? ServeAsync(transport) : SendAsync(transport, goOn: args[0] == "stream"));
    });
    return 0;
}
catch (TransportException failure)
{
    Console.WriteLine(failure.Message);
    return 1;
}

async Task ServeAsync(Transport transport)
{
    using var listener = transport.Listen(address, association => association.Start(new Echo(association)));
    Console.WriteLine($"listening with {transport.Description}");
    await Task.Delay(Timeout.Infinite);
}

async Task SendAsync(Transport transport, bool goOn)
{
    using var term = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
    {
        signal.Cancel = true;
        loop.Post(() => goOn = false);
    });
    var sender = new Sender(await transport.ConnectAsync(address, CancellationToken.None));
    Console.WriteLine($"connected with {transport.Description}");
    while (goOn)
    {
        await sender.RoundAsync();
        await loop.Delay(TimeSpan.FromMilliseconds(200));
    }

    await sender.RoundAsync();
    Console.WriteLine($"ended: {await sender.CloseAsync()}");
}
