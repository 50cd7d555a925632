using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>The subscribers in the SQLite database of an osmo-hlr, which is only read and may be in use.</summary>
internal sealed class OsmoHlrDatabase : SubscriberFile
{
    private const string Query = """
        SELECT id, imsi, msisdn, nam_cs, nam_ps, algo_id_2g, ki, algo_id_3g, k, op, opc, sqn, ind_bitlen, apns
        FROM subscriber
        LEFT JOIN auc_2g ON auc_2g.subscriber_id = id
        LEFT JOIN auc_3g ON auc_3g.subscriber_id = id
        LEFT JOIN (SELECT subscriber_id AS owner, group_concat(apn, ' ') AS apns FROM subscriber_apn GROUP BY 1)
            ON owner = id
        ORDER BY id
        """;

    private const string Xor = "xor";

    private readonly SqliteConnection connection;
    private readonly long total;
    private long done;

    public OsmoHlrDatabase(string path)
        : base(path)
    {
        var source = new SqliteConnectionStringBuilder
        {
            DataSource = SourceOf(System.IO.Path.GetFullPath(path)),
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        connection = new SqliteConnection(source.ToString());
        try
        {
            connection.Open();
            using var count = new SqliteCommand("SELECT count(*) FROM subscriber", connection);
            total = (long)count.ExecuteScalar()!;
        }
        catch (SqliteException fault)
        {
            connection.Dispose();
            throw Unreadable(fault);
        }
    }

    public override double Progress => (double)done / Math.Max(total, 1);

    public override void Dispose() => connection.Dispose();

    protected override IEnumerable<SubscriberRow> ReadRows()
    {
        using var command = new SqliteCommand(Query, connection);
        using var rows = Guarded(command.ExecuteReader);
        for (; Guarded(rows.Read); done++)
        {
            yield return new Row(this, rows).Read();
        }
    }

    protected override string NameOf(long line) => $"subscriber id {line}";

    protected override string? ColumnOf(string field) => field switch
    {
        "algorithm" => "algo_id_3g",
        "gsm_algorithm" => "algo_id_2g",
        "gsm_ki" => "ki",
        "ind_bits" => "ind_bitlen",
        _ => field,
    };

    /// <summary>
    /// osmo-hlr keeps a write-ahead log while it runs. Where there is none, SQLite would create one even to read, and
    /// only root may write to osmo-hlr's folder.
    /// </summary>
    private static string SourceOf(string path)
    {
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
        return File.Exists($"{file}-wal") ? file : $"file:{Uri.EscapeDataString(file)}?immutable=1";
    }

    private T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (SqliteException fault)
        {
            throw Unreadable(fault);
        }
    }

    private CommandException Unreadable(SqliteException fault) =>
        new($"{Path}: this SQLite file cannot be read as the database of an osmo-hlr: {fault.Message}", fault);

    private sealed class Row(OsmoHlrDatabase file, SqliteDataReader values)
    {
        private readonly JsonObject document = [];
        private readonly long id = values.GetInt64(0);

        public SubscriberRow Read()
        {
            Copy("imsi", typeof(Imsi));
            Copy("msisdn", typeof(Msisdn));
            Copy("nam_cs", typeof(bool), "cs_access");
            Copy("nam_ps", typeof(bool), "ps_access");
            if (Text("apns") != "")
            {
                Copy("apns", typeof(List<string>));
            }
            else
            {
                // osmo-hlr allows every access point.
                document["apns"] = new JsonArray(ApnName.Wildcard);
            }

            ReadKeys(AlgorithmIn("algo_id_2g"), AlgorithmIn("algo_id_3g"));
            var imsi = Number<Imsi>("imsi") ?? throw file.Refusal(id, "imsi", "the IMSI is missing");
            return new SubscriberRow(id, imsi, Number<Msisdn>("msisdn"), document);
        }

        private void ReadKeys(string? gsm, string? umts)
        {
            if ((umts ?? gsm) is not { } algorithm)
            {
                return;
            }

            document["algorithm"] = algorithm;
            Copy(umts is null ? "ki" : "k", typeof(Octets), "k");
            document["gsm_algorithm"] = umts is null ? null : gsm;
            if (umts is null)
            {
                return;
            }

            if (gsm is not null)
            {
                Copy("ki", typeof(Octets), "gsm_ki");
            }

            Copy("sqn", typeof(long));
            Copy("ind_bitlen", typeof(int), "ind_bits");
            if (umts != Xor)
            {
                // osmo-hlr uses OP where it has both.
                Copy(Text("op") != "" ? "op" : "opc", typeof(Octets));
            }
        }

        /// <summary>The numbers are those of libosmocore's <c>osmo_auth_algo</c>.</summary>
        private string? AlgorithmIn(string column) => Text(column) switch
        {
            "" or "0" => null,
            "1" => "comp128v1",
            "2" => "comp128v2",
            "3" => "comp128v3",
            "4" => Xor,
            "5" => "milenage",
            "7" => "tuak",
            var other => throw file.Refusal(
                id, column, $"algorithm {Cells.Show(other)} is not supported; give the subscriber another"),
        };

        private T? Number<T>(string field)
            where T : struct, IParsable<T> => (string?)document[field] switch
            {
                null => null,
                var digits when T.TryParse(digits, null, out var number) => number,
                var digits => throw file.Refusal(id, field, $"no {field} has {digits.Length} digits"),
            };

        private string Text(string column) =>
            values.GetOrdinal(column) is var at && values.IsDBNull(at) ? "" : values.GetString(at);

        private void Copy(string column, Type type, string? field = null)
        {
            try
            {
                var text = Text(column);
                FieldValues.Set(
                    document,
                    field ?? column,
                    type,
                    text == "" && type == typeof(Octets) ? throw new FormatException("the key is missing") : text);
            }
            catch (FormatException fault)
            {
                throw file.Refusal(id, column, fault.Message);
            }
        }
    }
}
