using NUnit.Framework.Interfaces;
using SuperChargerMap.Cli.Tests.Interop;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Osmocom;

/// <summary>The example in <c>deploy/osmocom</c>, running, with the subscribers of an osmo-hlr database.</summary>
internal sealed class OsmocomLab
{
    /// <summary>Its MSISDN is 99970001.</summary>
    public const string Imsi = "001010000000001";

    /// <summary>Its SQN in the database is 5000.</summary>
    public const string SecondImsi = "001010000000002";

    public const string UnknownImsi = "001010000000009";

    /// <summary>What a mobile goes through if all is well.</summary>
    public const string Accepted = "authenticated, accepted";

    private const string Key = "000102030405060708090a0b0c0d0e0f";

    private const string Subscribers = $"""
        INSERT INTO subscriber (id, imsi, msisdn) VALUES (1, '{Imsi}', '99970001'), (2, '{SecondImsi}', '99970002');
        INSERT INTO auc_3g (subscriber_id, algo_id_3g, k, opc, sqn)
            VALUES (1, 5, '{Key}', '{Key}', 0), (2, 5, '{Key}', '{Key}', 5000);
        """;

    private static readonly string Python = $"python3 -B {Checkout.Root}/tests/Interop/radio";

    private readonly JobRunner ours;
    private readonly JobRunner theirs;
    private readonly string folder;
    private readonly List<GuestNode> nodes = [];
    private readonly List<Job> programs = [];

    /// <param name="ours">Runs this product's nodes.</param>
    /// <param name="theirs">Runs the Osmocom programs and the mobiles.</param>
    /// <param name="changes">Made to the example's files.</param>
    public OsmocomLab(
        TemporaryFolder parent, JobRunner ours, JobRunner theirs, IEnumerable<(string Old, string New)> changes)
    {
        (this.ours, this.theirs) = (ours, theirs);
        folder = Directory.CreateDirectory(parent[TestContext.CurrentContext.Test.ID]).FullName;
        var example = Path.Combine(Checkout.Root, "deploy", "osmocom");
        foreach (var file in Directory.GetFiles(example, "*.yaml").Concat(Directory.GetFiles(example, "*.cfg")))
        {
            File.WriteAllText(Path.Combine(folder, Path.GetFileName(file)), changes.Aggregate(
                File.ReadAllText(file),
                (text, change) => text.Replace(change.Old, change.New, StringComparison.Ordinal)));
        }

        Hlr = Start("hlr", "hlr.yaml", 8080);
    }

    public GuestNode Hlr { get; }

    public async Task ImportAsync()
    {
        await File.WriteAllTextAsync(Path.Combine(folder, "subscribers.sql"), Subscribers);
        await ours.RunAsync(
            $"cd '{folder}'; osmo-hlr-db-tool -l osmo-hlr.db create; sqlite3 osmo-hlr.db <subscribers.sql");
        await Hlr.LogsAsync("Started");
        await ours.RunAsync(
            $"{Guest.DotNet("scmap.dll")} subscribers import '{folder}/osmo-hlr.db' --admin http://127.0.0.1:8080");
    }

    public async Task<GuestNode> StartNodeAsync(string role, string file, int adminPort)
    {
        var node = Start(role, file, adminPort);
        await node.LogsAsync("Started");
        await node.WaitForLinkAsync("active");
        return node;
    }

    public void StartProgram(string name) => programs.Add(theirs.Start($"cd '{folder}'; exec {name} -c {name}.cfg"));

    /// <summary>Runs bsc.py or pcu.py, and gives what happened to the mobile.</summary>
    public async Task<string> PlayAsync(string script, string action, string imsi = Imsi, long sqn = 0) =>
        (await theirs.RunAsync($"cd '{folder}'; {Python}/{script}.py {action} {imsi} {Key} --sqn {sqn}"))
        .Trim().ReplaceLineEndings(", ");

    /// <summary>Waits until an Osmocom program's console gives such an answer, and returns it.</summary>
    public async Task<string> ConsoleAsync(int port, string command, Func<string, bool> wanted)
    {
        var answer = "";
        await Eventually.TrueAsync($"another answer to \"{command}\"", async () =>
            wanted(answer = await theirs.RunAsync($"{Python}/vty.py {port} '{command}'")));
        return answer;
    }

    public Task ChangeAsync(object fields) => Hlr.SendAsync("PATCH", $"/v1/subscribers/{Imsi}", fields);

    public Task DeleteAsync() =>
        ours.RunAsync($"curl --silent --fail --noproxy '*' -X DELETE http://127.0.0.1:8080/v1/subscribers/{Imsi}");

    public async Task<string?> LocationAsync(string kind) =>
        (string?)(await Hlr.SendAsync("GET", $"/v1/subscribers/{Imsi}"))["location"]![kind];

    /// <summary>Stops the HLR, and gives what tshark says that it and one node invoked at each other.</summary>
    public async Task<string[]> OperationsWithAsync(int pointCode)
    {
        await Hlr.StopAsync();
        Assert.That(await Tshark.ComplaintsAsync(Hlr.Capture), Is.Empty);
        var filter = "gsm_old.invoke_element"
            + $" && (m3ua.protocol_data_opc == {pointCode} || m3ua.protocol_data_dpc == {pointCode})";
        var rows = await Tshark.FieldsAsync(Hlr.Capture, filter, "_ws.col.Info", "gsm_map.ms.subscriberDataStored");
        return [.. rows.Select(row => row[0].Trim().Split(' ')[^1] + (row[1] == "" ? "" : " with age"))];
    }

    /// <summary>Ends whatever still runs, and shows the logs of a test that failed.</summary>
    public async Task TearDownAsync()
    {
        programs.ForEach(program => program.Signal("KILL"));
        await Task.WhenAll(
            nodes.Select(node => node.KillAsync()).Concat(programs.Select(program => program.EndsAsync())));
        if (TestContext.CurrentContext.Result.Outcome.Status == TestStatus.Failed)
        {
            await TestContext.Out.WriteLineAsync(
                string.Join('\n', nodes.Select(node => node.Log).Concat(programs.Select(program => program.Output))));
        }
    }

    private GuestNode Start(string role, string file, int adminPort)
    {
        var node = new GuestNode(ours, role, Path.Combine(folder, file), adminPort);
        nodes.Add(node);
        node.Start();
        return node;
    }
}
