using System.Buffers.Text;
using Npgsql;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>
/// Notices by NOTIFY and LISTEN. The listening connection also holds the shared lock by which a restore sees that a
/// front end is running.
/// </summary>
internal sealed class PostgresNotices : INoticeChannel, IAsyncDisposable
{
    /// <summary>A front end hears its own hellos, so a connection that is silent for this long is dead.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ReconnectPause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stop = new();
    private readonly Database database;
    private readonly DatabaseHealth health;
    private readonly EventLoop loop;
    private readonly Batches<string, bool> outgoing;
    private Task listening = Task.CompletedTask;
    private string channel = "";

    public PostgresNotices(Database database, DatabaseHealth health, EventLoop loop)
    {
        (this.database, this.health, this.loop) = (database, health, loop);
        outgoing = new(loop, NotifyAsync);
    }

    public event Action<ReadOnlyMemory<byte>>? Received;

    public event Action? Restored;

    public async Task StartAsync() => listening = ListenAsync(await database.TryAsync("listen to", ConnectAsync));

    public void Send(ReadOnlySpan<byte> notice) => _ = outgoing.AskAsync(Convert.ToBase64String(notice)).AsTask();

    public async ValueTask DisposeAsync()
    {
        await outgoing.CloseAsync();
        await stop.CancelAsync();
        await listening;
        stop.Dispose();
    }

    private async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = await database.ConnectAsync();
        try
        {
            await Schema.RequireNoLoadAsync(database, connection);
            channel = $"scmap_{await connection.ExecuteAsync($"SELECT {Schema.StoreId}")}";
            connection.Notification += (_, notification) => Deliver(notification.Payload);
            await connection.ExecuteAsync($"LISTEN {channel}");
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private void Deliver(string payload)
    {
        if (Base64.IsValid(payload))
        {
            loop.Post(() => Received?.Invoke(Convert.FromBase64String(payload)));
        }
    }

    private async Task ListenAsync(NpgsqlConnection? connection)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (connection is null)
                {
                    await Task.Delay(ReconnectPause, stop.Token);
                    connection = await database.TryAsync("listen to", ConnectAsync);
                    Restored?.Invoke();
                }

                while (await database.TryAsync("listen to", () => connection.WaitAsync(LongestSilence, stop.Token)))
                {
                    // Each notification has raised its event.
                }
            }
            catch (StoreException failure)
            {
                health.Report(failure);
            }
            catch (OperationCanceledException)
            {
                // The node is stopping.
            }

            await (connection?.DisposeAsync() ?? ValueTask.CompletedTask);
            connection = null;
        }
    }

    private async Task NotifyAsync(List<Request<string, bool>> notices)
    {
        try
        {
            string[] payloads = [.. notices.Select(notice => notice.Question)];
            await using var command =
                database.Command("SELECT count(pg_notify($1, notice)) FROM unnest($2) AS notice", channel, payloads);
            await database.TryAsync("notify", command.ExecuteNonQueryAsync);
        }
        catch (StoreException failure)
        {
            health.Report(failure);
        }

        notices.ForEach(notice => notice.SetResult(true));
    }
}
