using System.Buffers.Binary;
using System.Numerics;
using Microsoft.Data.Sqlite;
using SuperChargerMap.Node.Storage;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>
/// A journal in SQLite, one row a page. A commit so costs one sequential write and one sync, however many subscribers
/// it touches. It writes on a thread of its own, since the event loop must not wait for a disk.
/// </summary>
public sealed class SqliteJournal : IJournal
{
    /// <summary>One step for each schema version. A released step never changes.</summary>
    private static readonly string[] Migrations =
    [
        "CREATE TABLE journal (number INTEGER PRIMARY KEY, page BLOB NOT NULL, checksum INTEGER NOT NULL) STRICT",
    ];

    /// <summary>Null ends the thread. A BlockingCollection would spin between commits.</summary>
    private readonly Queue<Action?> writes = [];
    private readonly SqliteConnection connection;
    private readonly SqliteCommand insert;
    private readonly Task writer;
    private long keptFrom;
    private bool closed;

    /// <param name="applicationId">Tells one kind of node's store from another's.</param>
    public SqliteJournal(string folder, string fileName, int applicationId)
    {
        connection = SqliteStore.Open(folder, fileName, applicationId, Migrations);
        insert = connection.CreateCommand();

        // A commit that reported a failure may still be on disk; the next page then takes its number and its place.
        insert.CommandText = "INSERT OR REPLACE INTO journal VALUES ($number, $page, $checksum)";
        writer = Task.Factory.StartNew(
            Write, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>The settings on which a commit's durability rests, read back from the idle connection.</summary>
    public string Durability()
    {
        using var select = connection.CreateCommand();
        select.CommandText = """
            SELECT format('journal_mode=%s, synchronous=%d, locking_mode=%s', journal_mode, synchronous, locking_mode)
            FROM pragma_journal_mode, pragma_synchronous, pragma_locking_mode
            """;
        return (string)Guard("read", select.ExecuteScalar)!;
    }

    public IEnumerable<(long Number, byte[] Page)> Read()
    {
        using var select = connection.CreateCommand();
        select.CommandText = "SELECT number, page, checksum FROM journal ORDER BY number";
        using var rows = Guard("read", select.ExecuteReader);
        while (Guard("read", rows.Read))
        {
            var (number, page) = (rows.GetInt64(0), Guard("read", () => rows.GetFieldValue<byte[]>(1)));
            if (rows.GetInt64(2) != Checksum(page))
            {
                throw new StoreException($"{connection.DataSource} is damaged: page {number} fails its checksum");
            }

            yield return (number, page);
        }
    }

    public Task AppendAsync(long number, ReadOnlyMemory<byte> page, long keepFrom)
    {
        var done = new TaskCompletionSource();
        Enqueue(() =>
        {
            try
            {
                Guard("write", () => Append(number, page.ToArray(), keepFrom));
                done.SetResult();
            }
            catch (StoreException failure)
            {
                done.SetException(failure);
            }
        });
        return done.Task;
    }

    public async ValueTask DisposeAsync()
    {
        Enqueue(null);
        await writer;
        insert.Dispose();
        connection.Dispose();
    }

    /// <summary>CRC-32C. SQLite checks the structure of a file, but not what a row holds.</summary>
    private static long Checksum(ReadOnlySpan<byte> page)
    {
        var crc = uint.MaxValue;
        for (; page.Length >= sizeof(ulong); page = page[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(page));
        }

        foreach (var octet in page)
        {
            crc = BitOperations.Crc32C(crc, octet);
        }

        return ~crc;
    }

    private void Write()
    {
        while (Dequeue() is { } write)
        {
            write();
        }
    }

    private void Enqueue(Action? write)
    {
        lock (writes)
        {
            ObjectDisposedException.ThrowIf(closed, this);
            closed = write is null;
            writes.Enqueue(write);
            Monitor.Pulse(writes);
        }
    }

    private Action? Dequeue()
    {
        lock (writes)
        {
            while (writes.Count == 0)
            {
                Monitor.Wait(writes);
            }

            return writes.Dequeue();
        }
    }

    private int Append(long number, byte[] page, long keepFrom)
    {
        using var transaction = keepFrom > keptFrom ? connection.BeginTransaction() : null;
        insert.Transaction = transaction;
        insert.Parameters.Clear();
        insert.Parameters.AddWithValue("$number", number);
        insert.Parameters.AddWithValue("$page", page);
        insert.Parameters.AddWithValue("$checksum", Checksum(page));
        var rows = insert.ExecuteNonQuery();
        if (transaction is not null)
        {
            using var delete = connection.CreateCommand();
            delete.CommandText = "DELETE FROM journal WHERE number < $keepFrom";
            delete.Parameters.AddWithValue("$keepFrom", keepFrom);
            delete.ExecuteNonQuery();
            transaction.Commit();
            keptFrom = keepFrom;
        }

        return rows;
    }

    private TResult Guard<TResult>(string verb, Func<TResult> action)
    {
        try
        {
            return action();
        }
        catch (SqliteException failure)
        {
            throw new StoreException($"cannot {verb} {connection.DataSource}: {failure.Message}", failure);
        }
    }
}
