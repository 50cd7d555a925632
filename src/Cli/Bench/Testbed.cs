using System.Net;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Bench.Loads;
using SuperChargerMap.Cli.Bench.Servers;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Bench;

/// <summary>Starts the servers and loads of one comparison, and afterwards removes them with their stores.</summary>
internal sealed class Testbed(EventLoop loop, string parent, BenchReport report, CancellationToken cancel)
    : IAsyncDisposable
{
    private readonly string root = Path.Combine(Path.GetFullPath(parent), $"scmap-bench-{Path.GetRandomFileName()}");
    private readonly List<Server> servers = [];
    private readonly List<Load> loads = [];
    private readonly List<ScratchSchema> schemas = [];

    public ScratchSchema SchemaIn(string database)
    {
        schemas.Add(new ScratchSchema(database));
        return schemas[^1];
    }

    /// <param name="database">Holds the subscribers, in place of a folder.</param>
    public async Task<Contender> MapHlrAsync(
        string name, string transport, int subscribers, bool superCharged = true, ScratchSchema? database = null)
    {
        var port = FreePorts.Take();
        var vlr = new ServingNode { Domain = Domain.Cs, Number = Numbering.Vlrs[0], SuperCharged = superCharged };
        var hlr = await HlrAsync(subscribers, vlr, database, $$"""
            links: [{ name: load, transport: {{transport}}, listen: "127.0.0.1:{{port}}", point_code: 2 }]
            routes: [{ prefix: "", link: load }]
            """);
        var load = Keep(new MapUpdates(loop, subscribers, await ConnectAsync(transport, port), superCharged));
        await load.ActivateAsync().WaitAsync(cancel);
        return new(name, hlr, load);
    }

    public async Task<Contender> EchoAsync(string name, string transport, int subscribers)
    {
        var port = FreePorts.Take();
        var keys = $"number: \"{Numbering.Hlr}\"\ntransport: {transport}\nlisten: 127.0.0.1:{port}";
        var echo = await ReadyAsync(new OwnServer(EchoCommand.Role, NewFolder(), keys));
        return new(name, echo, Keep(new Echoes(loop, subscribers, await ConnectAsync(transport, port))));
    }

    public async Task<Contender> GsupHlrAsync(string name, GsupLoad load, int subscribers)
    {
        var address = new IPEndPoint(IPAddress.Loopback, FreePorts.Take());
        var msc = new ServingNode { Domain = Domain.Cs, GsupName = Numbering.Mscs[0] };
        var hlr = await HlrAsync(subscribers, msc, database: null, $"gsup: {address}");
        await Keep(load).ConnectAsync(address).WaitAsync(cancel);
        return new(name, hlr, load);
    }

    public async Task<Contender> OsmoHlrAsync(string name, GsupLoad load, int subscribers)
    {
        var hlr = await OsmoHlr.StartAsync(NewFolder(), subscribers);
        await ReadyAsync(hlr);
        await Keep(load).ConnectAsync(hlr.Gsup).WaitAsync(cancel);
        return new(name, hlr, load);
    }

    /// <summary>The resident bytes of a VLR that has started on so many retained records.</summary>
    public async Task<long> VlrMemoryAsync(int records)
    {
        var folder = NewFolder();
        var keys = $$"""
            number: "{{Numbering.Vlrs[0]}}"
            data: data
            capacity: {{records}}
            areas: ["001-01-1"]
            home_networks: [{ imsi: "{{Numbering.Network}}", title: "99901" }]
            links: [{ name: idle, transport: tcp, listen: "127.0.0.1:{{FreePorts.Take()}}", point_code: 2 }]
            routes: [{ prefix: "", link: idle }]
            """;
        await Seeding.FillVlrAsync(folder, keys, records);
        var vlr = await ReadyAsync(new OwnServer("vlr", folder, keys));
        var resident = vlr.Usage().Resident;
        var loaded = (await vlr.MetricsAsync())!["scmap_visitors"];
        return loaded == records
            ? resident
            : throw new CommandException($"the VLR loaded {loaded} of {records} records");
    }

    public async ValueTask DisposeAsync()
    {
        loads.ForEach(load => load.Dispose());
        await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
        if (Directory.Exists(root))
        {
            Directory.Delete(root, recursive: true);
        }

        await Task.WhenAll(schemas.Select(schema => schema.DisposeAsync().AsTask()));
    }

    private async Task<Server> HlrAsync(int subscribers, ServingNode node, ScratchSchema? database, string keys)
    {
        var folder = NewFolder();
        if (database is null)
        {
            report.Durability = await Task.Run(
                () => Seeding.FillHlrAsync(Path.Combine(folder, "data"), subscribers, node, cancel));
        }
        else
        {
            await Task.Run(() => database.FillAsync(Seeding.Subscribers(subscribers, node, cancel)));
        }

        var data = JsonSerializer.Serialize(database?.ConnectionString ?? "data");
        return await ReadyAsync(new OwnServer("hlr", folder, $"number: \"{Numbering.Hlr}\"\ndata: {data}\n{keys}"));
    }

    private async Task<Server> ReadyAsync(Server server)
    {
        servers.Add(server);
        await server.WaitUntilReadyAsync(cancel);
        return server;
    }

    private Task<IAssociation> ConnectAsync(string transport, int port)
    {
        var kind = Enum.Parse<TransportKind>(transport.Replace("-", "", StringComparison.Ordinal), ignoreCase: true);
        var carrier = Transport.Create(new() { Kind = kind }, loop, NullLoggerFactory.Instance);
        report.Transports.Add(carrier.Description);
        return carrier.ConnectAsync(TransportAddress.Parse($"127.0.0.1:{port}"), cancel);
    }

    private TLoad Keep<TLoad>(TLoad load)
        where TLoad : Load
    {
        loads.Add(load);
        return load;
    }

    /// <summary>Private, since a configuration in it may hold the database's password.</summary>
    private string NewFolder()
    {
        var folder = Path.Combine(root, $"{servers.Count}");
        StoreFile.CreateForOwnerOnly(folder);
        return folder;
    }
}
