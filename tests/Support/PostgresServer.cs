using System.Diagnostics;

namespace SuperChargerMap.Support;

/// <summary>Debian's PostgreSQL on loopback, in a temporary folder. It ends with this process at the latest.</summary>
public sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "only for; the=tests";

    private const string Installations = "/usr/lib/postgresql";
    private const string User = "scmap";

    private readonly TemporaryFolder folder = new();
    private Process? server;
    private int databases;

    private PostgresServer(int port) => Port = port;

    public int Port { get; }

    private string Data => folder["data"];

    /// <param name="settings">Lines for postgresql.conf.</param>
    public static async Task<PostgresServer> CreateAsync(int port, params string[] settings)
    {
        var server = new PostgresServer(port);
        var password = server.folder.Write("password", Password);
        await server.FillAsync(
            settings,
            ["initdb", "-U", User, "--pwfile", password, "--auth-host=scram-sha-256", "--auth-local=trust", "-N"]);
        return server;
    }

    /// <summary>Makes a standby, for which every commit here waits from then on.</summary>
    public async Task<PostgresServer> AddStandbyAsync(int port)
    {
        var standby = new PostgresServer(port);
        await standby.FillAsync(
            [], ["pg_basebackup", "-h", folder.Path, "-p", $"{Port}", "-U", User, "-R", "-N", "-c", "fast"]);
        await QueryAsync("postgres", "ALTER SYSTEM SET synchronous_standby_names = '*'");
        await QueryAsync("postgres", "SELECT pg_reload_conf()");
        await Eventually.TrueAsync(
            "the standby",
            async () => await QueryAsync("postgres", "SELECT sync_state FROM pg_stat_replication") == "sync");
        return standby;
    }

    /// <returns>The name of a new, empty database.</returns>
    public async Task<string> AddDatabaseAsync()
    {
        var name = $"base{Interlocked.Increment(ref databases)}";
        await QueryAsync("postgres", $"CREATE DATABASE {name}");
        return name;
    }

    /// <param name="standby">A second host to name.</param>
    public string Url(string database, PostgresServer? standby = null) =>
        $"postgresql://{User}:{Uri.EscapeDataString(Password)}@127.0.0.1:{Port}"
        + $"{(standby is null ? "" : $",127.0.0.1:{standby.Port}")}/{database}";

    /// <summary>Runs SQL through psql, and gives the rows as text.</summary>
    public async Task<string> QueryAsync(string database, string sql)
    {
        var result = await Programs.RunAsync(
            Tool("psql"),
            ["-XAtq", "-v", "ON_ERROR_STOP=1", "-h", folder.Path, "-p", $"{Port}", "-U", User, database],
            sql);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return result.Output.Trim();
    }

    public async Task StartAsync()
    {
        // SIGQUIT ends the server without a checkpoint, so that each start is a recovery from its log.
        const string Supervise = "log=$1; shift; \"$@\" >>\"$log\" 2>&1 & read -r _; kill -QUIT $!; wait";
        var command = AsOwner(
            "sh", "-c", Supervise, "sh", folder["log"],
            Tool("postgres"), "-D", Data, "-h", "127.0.0.1", "-p", $"{Port}", "-k", folder.Path);
        server = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardInput = true })!;
        await Eventually.TrueAsync($"the PostgreSQL of {folder["log"]}", async () =>
            (await Programs.RunAsync(Tool("pg_isready"), ["-h", folder.Path, "-p", $"{Port}"])).ExitCode == 0);
    }

    public async Task CrashAsync()
    {
        using var running = server;
        server = null;
        running?.StandardInput.Close();
        await (running?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await CrashAsync();
        folder.Dispose();
    }

    private static string Tool(string name)
    {
        var folders = Directory.Exists(Installations) ? Directory.GetDirectories(Installations) : [];
        return folders.Order().LastOrDefault(each => File.Exists($"{each}/bin/postgres")) is { } newest
            ? $"{newest}/bin/{name}"
            : name;
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private static string[] AsOwner(params string[] command) => Environment.IsPrivilegedProcess
        ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups", "env", "--chdir=/", .. command]
        : command;

    private static async Task RunAsync(params string[] command)
    {
        var result = await Programs.RunAsync(command[0], command[1..]);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
    }

    private async Task FillAsync(string[] settings, string[] command)
    {
        if (Environment.IsPrivilegedProcess)
        {
            await RunAsync("chown", "-R", "postgres:", folder.Path);
        }

        await RunAsync(AsOwner(["env", "LC_ALL=C", Tool(command[0]), "-D", Data, .. command[1..]]));
        await File.AppendAllLinesAsync($"{Data}/postgresql.conf", settings);
        await StartAsync();
    }
}
