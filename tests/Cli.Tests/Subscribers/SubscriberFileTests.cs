using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Subscribers;

public sealed class SubscriberFileTests
{
    private const string Imsi = "001010000000001";
    private const string K = "00112233445566778899aabbccddeeff";
    private const string Opc = "ffeeddccbbaa99887766554433221100";
    private const string Header = "imsi,msisdn,k,opc\n";
    private const string Row = $"{Imsi},9995550001,{K},{Opc}\n";

    [TestCase("card-vendor.csv", "imsi k opc")]
    [TestCase("pysim-prog.csv", "imsi k opc")]
    [TestCase("srsran-user_db.csv", "imsi k opc")]
    [TestCase("spreadsheet-utf16.csv", "imsi msisdn k opc")]
    public void Each_layout_gives_the_subscribers_of_the_plain_file(string name, string fields)
    {
        var plain = File.ReadLines(Checkout.Shared("subscribers/plain.csv")).Select(line => line.Split(',')).ToList();
        var expected = plain[1..].Select(row => fields.Split().Select(field => row[plain[0].IndexOf(field)]));

        var rows = Read(Checkout.Shared($"subscribers/{name}"));

        Assert.That(
            rows.Select(row => fields.Split().Select(field => $"{row.Document[field]}".ToLowerInvariant())),
            Is.EqualTo(expected));
    }

    [TestCase("refuse-rounded-imsi.csv", "line 2, column 1 (imsi): \"1.01E+12\" was rounded by a spreadsheet")]
    [TestCase("refuse-lost-zeros.csv", "line 2, column 1 (imsi): IMSI 1010000000001 has 13 digits")]
    [TestCase("refuse-short-key.csv", "line 3, column 3 (k): the key has 31 hex digits")]
    public void Damaged_files_are_refused(string name, string message)
    {
        var path = Checkout.Shared($"subscribers/{name}");

        Assert.That(() => Read(path), Throws.TypeOf<CommandException>().With.Message.Contains(message));
    }

    [TestCase($"{Header}{Row}")]
    [TestCase($"IMSI list, batch 7\n\n# made \"today\n,,,\n{Header}\n,,,\n{Row} \n# the end")]
    [TestCase($"IMSI\n{Header}{Row}{Header}")]
    [TestCase($"{Header}#001010000000002,9995550002,{K},{Opc}\n####\n{Imsi},9.995550001E+09,{K},{Opc}")]
    [TestCase($"First IMSI;{Imsi}\n{Header}{Row}")]
    [TestCase($"# has name,imsi,msisdn,k,opc,amf\n{Header}{Row}")]
    [TestCase($"sep=;\r\n OPc ; Ki (hex);IMSI;Phone number;;\r\n{Opc} ; {K};{Imsi};+999 555-0001;;\r\n")]
    [TestCase($"imsi\tnote\tmsisdn\tk\topc\r{Imsi}\t\"two\rlines, \"\"one\"\"\"\t9995550001.0\t0x{K}\t{Opc}")]
    [TestCase($"{Header}=\"{Imsi}\",\"=\"\"9995550001\"\"\",'{K}, \"{Opc}\" \n")]
    [TestCase($"{Header}001 01 0000000001,\"9,995,550,001\",0011 2233 4455 6677 8899 aabb ccdd eeff,{Opc}\u00a0")]
    [TestCase($"imsi,msisdn,key,op_type,op/opc\n{Imsi},\u202a+9995550001\u202c,{K},OPc,{Opc}")]
    public void A_file_as_people_save_it_gives_the_clean_result(string text)
    {
        var clean = $$"""{"imsi":"{{Imsi}}","k":"{{K}}","msisdn":"9995550001","opc":"{{Opc}}"}""";

        Assert.That(ReadText(text), Is.EqualTo(new[] { clean }));
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    [TestCase("utf-32")]
    [TestCase("latin1")]
    public void The_encoding_makes_no_difference(string encoding)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["a.csv"], $"Café\n{Header}{Row}", Encoding.GetEncoding(encoding));

        Assert.That(Read(folder["a.csv"]).Single().Document["k"]!.ToString(), Is.EqualTo(K));
    }

    [TestCase("", "the file is empty")]
    [TestCase(Row, "line 1: no header above this line")]
    [TestCase($"{Imsi},9995550001\nimsi,msisdn\n", "line 1: no header above this line")]
    [TestCase($"imsi,k,op/opc\n{Imsi},{K},{Opc}", "line 1: column 3 (op/opc) could be OP or OPc")]
    [TestCase($"imsi,k,OP (or OPc)\n{Imsi},{K},{Opc}", "could be OP or OPc")]
    [TestCase($"imsi,k,op_type,op/opc\n{Imsi},{K},,{Opc}", "line 2, column 3 (op_type): this must say op or opc")]
    [TestCase($"imsi,k,op_type,opc\n{Imsi},{K},op,{Opc}", "column 4 (opc): column 3 (op_type) does not agree")]
    [TestCase($"imsi,k,ki\n{Imsi},{K},{K}", "columns 2 (k) and 3 (ki) both give k")]
    [TestCase($"imsi,sqn\n{Imsi},1234", "line 2, column 2 (sqn): \"1234\" could be decimal or hex")]
    [TestCase($"{Header}{Row}\n#\n{Row}", $"line 5, column 1 (imsi): IMSI {Imsi} is a duplicate of line 2")]
    [TestCase($"{Header}{Row}001010000000002,+9995550001,,", "line 3, column 2 (msisdn): MSISDN 9995550001 is a")]
    [TestCase($"{Header}{Imsi},9.99555E+09,,", "line 2, column 2 (msisdn): \"9.99555E+09\" was rounded")]
    [TestCase($"{Header}{Imsi},+999 (0)555,,", "line 2, column 2 (msisdn): \"+999 (0)555\" is not a number")]
    [TestCase($"{Header}{K},9995550001,{Imsi},{Opc}", "line 2, column 1 (imsi): a value of 32 characters")]
    [TestCase($"{Header}unknown,1,,\n{Row}", "line 2, column 1 (imsi): \"unknown\" is not a number")]
    [TestCase($"{Header}#N/A,9995550001,{K},{Opc}", "line 2, column 1 (imsi): \"#N/A\" is not a number")]
    [TestCase($"{Header},9995550001,{K},{Opc}", "line 2, column 1 (imsi): the IMSI is missing")]
    [TestCase($"{Header}{Imsi},9995550001,{K}o,{Opc}", "column 3 (k): the key has a character that is not a hex")]
    [TestCase($"{Header}{Imsi},99955", "line 2, column 3 (k): the row ends before this column")]
    [TestCase($"{Header}{Imsi},999,555,{K},{Opc}", "line 2: the row has 5 cells, but the header names 4")]
    [TestCase($"imsi,name\n{Imsi},\"Lab\n001010000000002,Lab\n", "line 2: a quote is opened and not closed")]
    [TestCase("PK\u0003\u0004", "save the sheet as CSV")]
    public void What_is_wrong_or_ambiguous_is_refused_with_its_place_and_without_a_key(string text, string message)
    {
        Assert.That(
            () => ReadText(text),
            Throws.TypeOf<CommandException>().With.Message.Contains(message).And.Message.Not.Match("8899aa|ccbbaa"));
    }

    [TestCase("sqn", "000000001234", 0x1234)]
    [TestCase("sqn", "0x1234", 0x1234)]
    [TestCase("sqn", "12ab", 0x12ab)]
    [TestCase("sqn", "0", 0)]
    [TestCase("sqn_hex", "1234", 0x1234)]
    [TestCase("sqn_dec", "1234", 1234)]
    public void An_SQN_is_read_in_the_base_that_the_file_shows(string heading, string cell, long sqn)
    {
        Assert.That(ReadText($"imsi,{heading}\n{Imsi},{cell}").Single(), Does.Contain($"\"sqn\":{sqn}}}"));
    }

    [TestCase("")]
    [TestCase("# The format: \"Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc\"\n# IMSI: id\n")]
    public void An_srsRAN_file_gives_algorithm_operator_key_AMF_and_SQN(string comments)
    {
        var rows = ReadText(
            $"{comments}a,mil,{Imsi},{K},op,{Opc},8000,1234,9,dynamic\n"
            + $"b,xor,001010000000002,{K},opc,{Opc},0,000000000020,9,dynamic\n");

        Assert.That(rows, Is.EqualTo(new[]
        {
            $$"""{"algorithm":"milenage","amf":"8000","imsi":"{{Imsi}}","k":"{{K}}","op":"{{Opc}}","sqn":4660}""",
            $$"""{"algorithm":"xor","amf":"0000","imsi":"001010000000002","k":"{{K}}","sqn":32}""",
        }));
    }

    [Test]
    public void Short_IMSIs_are_padded_or_kept_on_request()
    {
        const string text = "imsi\n1010000000001\n26201000000001";

        Assert.That(string.Concat(ReadText(text, ShortImsis.Pad)), Does.Match($"\"{Imsi}\".*\"26201000000001\""));
        Assert.That(ReadText(text, ShortImsis.Keep)[0], Does.Contain("\"1010000000001\""));
    }

    [Test]
    public void Line_numbers_hold_far_into_a_long_file()
    {
        var rows = Enumerable.Range(1, 20_000).Select(number => $"00101{number:d10}\n");

        Assert.That(
            () => ReadText($"Title\nimsi\n{string.Concat(rows)}oops"),
            Throws.TypeOf<CommandException>().With.Message.Contains("line 20003, column 1"));
    }

    [Test]
    [Category("Interop")]
    public async Task An_osmo_hlr_database_gives_keys_algorithms_SQN_and_access()
    {
        using var folder = new TemporaryFolder();
        await CreateOsmoDatabaseAsync(folder["hlr.db"], $"""
            INSERT INTO subscriber(id, imsi, msisdn, nam_cs, nam_ps) VALUES
                (1, '{Imsi}', '9995550001', 1, 0), (2, '001010000000002', NULL, 0, 1),
                (3, '001010000000003', '3', 1, 1);
            INSERT INTO auc_3g VALUES (1, 5, '{K}', '{Opc}', NULL, 1234, 6);
            INSERT INTO auc_2g VALUES (1, 1, '{Opc}'), (2, 3, '{K}');
            INSERT INTO subscriber_apn VALUES (3, 'internet'), (3, 'ims');
            """);

        var rows = Read(folder["hlr.db"]).Select(row => row.Document.Select(field => $"{field.Key}={field.Value}"))
            .Select(fields => string.Join(' ', fields).ReplaceLineEndings("").Replace("  ", ""));

        Assert.That(rows, Is.EqualTo(new[]
        {
            $"imsi={Imsi} msisdn=9995550001 cs_access=true ps_access=false apns=[\"*\"] algorithm=milenage k={K} "
                + $"gsm_algorithm=comp128v1 gsm_ki={Opc} sqn=1234 ind_bits=6 op={Opc}",
            $"imsi=001010000000002 msisdn= cs_access=false ps_access=true apns=[\"*\"] "
                + $"algorithm=comp128v3 k={K} gsm_algorithm=",
            "imsi=001010000000003 msisdn=3 cs_access=true ps_access=true apns=[\"internet\",\"ims\"]",
        }));
    }

    [Test]
    [Category("Interop")]
    public async Task An_osmo_hlr_database_is_read_whole_and_nothing_is_written_beside_it([Values] bool inUse)
    {
        using var folder = new TemporaryFolder();
        var path = folder["hlr #1 at 100%?.db"];
        await CreateOsmoDatabaseAsync(path, "PRAGMA journal_mode = WAL");
        using var osmoHlr = new SqliteConnection($"Data Source={path};Pooling=false");
        osmoHlr.Open();
        using var insert = new SqliteCommand($"INSERT INTO subscriber(imsi) VALUES ('{Imsi}')", osmoHlr);
        insert.ExecuteNonQuery();
        if (!inUse)
        {
            osmoHlr.Close();
        }

        var before = Directory.GetFiles(folder.Path);

        Assert.That(Read(path), Has.Count.EqualTo(1));
        Assert.That(Directory.GetFiles(folder.Path), Is.EquivalentTo(before));
    }

    [TestCase("INSERT INTO auc_2g VALUES (7, 1, '0011')", "subscriber id 7, column ki: the key has 4 hex digits")]
    [TestCase($"INSERT INTO auc_2g VALUES (7, 9, '{K}')", "subscriber id 7, column algo_id_2g: algorithm \"9\"")]
    [TestCase("DROP TABLE auc_3g", "cannot be read as the database of an osmo-hlr")]
    [Category("Interop")]
    public async Task A_faulty_osmo_hlr_database_is_refused(string change, string message)
    {
        using var folder = new TemporaryFolder();
        await CreateOsmoDatabaseAsync(folder["a"], $"INSERT INTO subscriber(id, imsi) VALUES (7, '{Imsi}'); {change}");

        Assert.That(() => Read(folder["a"]), Throws.TypeOf<CommandException>().With.Message.Contains(message));
    }

    /// <summary>osmo-hlr's own tool makes the tables.</summary>
    private static async Task CreateOsmoDatabaseAsync(string path, string sql)
    {
        var created = await Programs.RunAsync("osmo-hlr-db-tool", ["-l", path, "create"]);
        Assert.That(created.ExitCode, Is.Zero, created.Error);
        using var database = new SqliteConnection($"Data Source={path};Pooling=false");
        database.Open();
        using var command = new SqliteCommand(sql, database);
        command.ExecuteNonQuery();
    }

    private static List<SubscriberRow> Read(string path, ShortImsis shortImsis = ShortImsis.Refuse)
    {
        using var file = SubscriberFile.Open(path, shortImsis);
        return [.. file.Read()];
    }

    /// <summary>Each row as JSON, with its fields in alphabetical order.</summary>
    private static List<string> ReadText(string text, ShortImsis shortImsis = ShortImsis.Refuse)
    {
        using var folder = new TemporaryFolder();
        return Read(folder.Write("subscribers.csv", text), shortImsis)
            .ConvertAll(row => JsonSerializer.Serialize(row.Document.OrderBy(field => field.Key).ToDictionary()));
    }
}
