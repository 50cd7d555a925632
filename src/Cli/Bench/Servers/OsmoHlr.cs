using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>Osmocom's HLR, with its logging off and its other settings as they come.</summary>
internal sealed class OsmoHlr : Server
{
    public const string Missing = "osmo-hlr is not installed; as root, run: apt-get install osmo-hlr";

    private const string Program = "osmo-hlr";
    private const int GsupPort = 4222;

    private readonly Process process;

    private OsmoHlr(Process process, IPAddress address) => (this.process, Gsup) = (process, new(address, GsupPort));

    public static bool IsInstalled => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':')
        .Any(folder => File.Exists(Path.Combine(folder, Program)));

    public IPEndPoint Gsup { get; }

    protected override int ProcessId => process.Id;

    public static async Task<OsmoHlr> StartAsync(string folder, int subscribers)
    {
        // Its ports are fixed, so it gets a loopback address that follows from our process id.
        var id = Environment.ProcessId;
        var address = new IPAddress([127, (byte)(128 + (id >> 16)), (byte)(id >> 8), (byte)id]);
        var (configuration, database) = (Path.Combine(folder, "osmo-hlr.cfg"), Path.Combine(folder, "hlr.db"));
        await File.WriteAllTextAsync(configuration, $"""
            log stderr
             logging filter all 0
             logging level set-all fatal
            line vty
             bind {address}
            ctrl
             bind {address}
            hlr
             gsup
              bind ip {address}

            """);
        using (var creation = Start("-c", configuration, "-l", database, "--db-check"))
        {
            await creation.WaitForExitAsync();
        }

        await Task.Run(() => Fill(database, subscribers));
        return new OsmoHlr(Start("-c", configuration, "-l", database), address);
    }

    public override async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
    }

    protected override async Task<bool> IsReadyAsync()
    {
        using var probe = new TcpClient();
        try
        {
            await probe.ConnectAsync(Gsup);
            return true;
        }
        catch (SocketException)
        {
            return process.HasExited
                ? throw new CommandException($"{Program} ended with code {process.ExitCode}")
                : false;
        }
    }

    private static Process Start(params string[] arguments)
    {
        var process = Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardError = true })!;
        process.BeginErrorReadLine();
        return process;
    }

    private static void Fill(string database, int subscribers)
    {
        const int Milenage = 5;
        var settings = new SqliteConnectionStringBuilder { DataSource = database, Pooling = false };
        using var connection = new SqliteConnection(settings.ConnectionString);
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $"""
            WITH RECURSIVE serial(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM serial WHERE i + 1 < {subscribers})
            INSERT INTO subscriber (id, imsi, msisdn, vlr_number)
            SELECT i + 1, format('%015d', {Numbering.ImsiOf(0)} + i), {Numbering.MsisdnOf(0)} + i, '{Numbering.Mscs[0]}'
            FROM serial;
            INSERT INTO auc_3g (subscriber_id, algo_id_3g, k, opc)
            SELECT id, {Milenage}, '{Numbering.Keys.K}', '{Numbering.Keys.Opc}' FROM subscriber;
            """;
        command.ExecuteNonQuery();
    }
}
