using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Lab;

/// <summary>One run of <c>scmap lab</c>, judged by what tshark reads in its captures.</summary>
public partial class LabTests
{
    private const string Data = "m3ua.protocol_data_opc";
    private const string AtHlr = "(m3ua.protocol_data_opc == 1 || m3ua.protocol_data_dpc == 1)";
    private const string DirectRoamer = "001010000000014";
    private const string GlrRoamer = "001020000000015";

    private TemporaryFolder folder;
    private ProgramResult lab;

    private string Capture => folder["lab.pcap"];

    [OneTimeSetUp]
    public async Task RunTheLab()
    {
        folder = new TemporaryFolder();
        lab = await Scmap.RunAsync("lab", "--out", folder.Path, "--mobiles", "10");
        Assert.That(lab.ExitCode, Is.Zero, lab.Error);
    }

    [OneTimeTearDown]
    public void RemoveItsFolder() => folder.Dispose();

    [Test]
    public async Task It_runs_on_SCTP_and_nothing_in_its_captures_is_malformed()
    {
        Assert.That(lab.Lines[0], Does.Contain("SCTP"));
        Assert.That(await Tshark.ComplaintsAsync(Capture), Is.Empty);
        Assert.That(await Tshark.ComplaintsAsync(folder["lab-conventional.pcap"]), Is.Empty);
        var layers = await Tshark.FieldsAsync(Capture, "gsm_map", "frame.protocols");
        Assert.That(layers.Select(row => row[0]), Is.Not.Empty.And.All.Contains("sctp:m3ua:sccp:tcap:gsm_map"));
    }

    [Test]
    public async Task The_first_return_is_an_update_with_the_stored_age_and_its_result()
    {
        var rows = await Tshark.FieldsAsync(
            Capture,
            $"gsm_map && {AtHlr}",
            "gsm_map.ms.subscriberDataStored",
            "gsm_old.localValue",
            "tcap.end_element");
        var start = Array.FindIndex(rows, row => row[0] != "");

        // The third message already belongs to the next move, so neither an ISD nor a cancel came between.
        Assert.That(
            rows[start..(start + 3)].Select(row => (row[1], row[2] != "")),
            Is.EqualTo(new[] { ("2", false), ("2", true), ("2", false) }));
    }

    [Test]
    public void The_stale_return_takes_the_withdrawn_service_from_the_VLR() => Assert.That(
        Stage("Return on stale data."),
        Does.Contain("insertSubscriberData").And.Contain("VLR-A: attached (telephony, sms-mt)."));

    [Test]
    public async Task The_packet_return_moves_the_context_over_GTP_and_needs_no_download()
    {
        var rows = await Tshark.FieldsAsync(Capture, "gtp || gsm_map", "gtp.message", "gsm_old.localValue");
        var start = Array.FindLastIndex(rows, row => row[0] == "0x32");
        var stage = lab.Output[lab.Output.IndexOf("PS return on retained data.", StringComparison.Ordinal)..]
            .Split("\n\n")[0];

        Assert.That(
            rows[start..(start + 7)].Select(row => row[0] + row[1]),
            Is.EqualTo(["0x32", "0x33", "0x34", "0x12", "0x13", "23", "23"]));
        Assert.That(stage, Does.Contain("SGSN Context Response  1 PDP context").And.Contain("stored age"));
        Assert.That(stage.Split('\n').Max(line => line.Length), Is.AtMost(100));
    }

    [Test]
    public async Task The_totals_are_those_that_tshark_counts()
    {
        // The comparison ends where the peers of the service tour bring their links up, or the roamers come.
        var ups = await Tshark.FieldsAsync(
            Capture, "m3ua.message_class == 3 && m3ua.message_type == 1", "frame.number");
        var plainEnd = await ArrivalAsync(folder["lab-conventional.pcap"], DirectRoamer);
        List<int> counted = [];
        foreach (var filter in new[] { AtHlr, Data })
        {
            foreach (var capture in new[] { folder["lab-conventional.pcap"], Capture })
            {
                var compared = $"{filter} && frame.number < {(capture == Capture ? ups[^1][0] : plainEnd)}";
                var lengths = await Tshark.FieldsAsync(capture, compared, "m3ua.message_length");
                counted.AddRange([lengths.Length, lengths.Sum(row => int.Parse(row[0], CultureInfo.InvariantCulture))]);
            }
        }

        Assert.That(Row("Authentication"), Has.All.Positive);
        Assert.That(Row("All ").Zip(Row("Authentication"), (location, apart) => location + apart), Is.EqualTo(counted));
    }

    [Test]
    public void A_return_on_current_data_is_two_location_messages_at_the_HLR() =>
        Assert.That(Row("Return on retained data  ")[2], Is.EqualTo(2));

    [TestCase("lab.pcap", "Super-Charger only", "Both")]
    [TestCase("lab-conventional.pcap", "Plain MAP", "GLR only")]
    public async Task Only_the_roamers_first_update_goes_home_and_the_table_is_what_tshark_counts(
        string file, string direct, string throughGlr)
    {
        var capture = folder[file];
        var updates = await Tshark.FieldsAsync(
            capture,
            $"e212.imsi == \"{GlrRoamer}\" && tcap.begin_element && gsm_old.localValue == 2",
            "m3ua.protocol_data_dpc",
            "frame.number");
        Assert.That(updates.Select(row => row[0]), Is.EqualTo(["50", "1", "50", "50", "50"]));

        var (first, second) = (await ArrivalAsync(capture, DirectRoamer), await ArrivalAsync(capture, GlrRoamer));
        Assert.That(await CountAsync(first, second), Is.EqualTo(Row(direct)[4] + Row(direct)[6]));
        Assert.That(await CountAsync(second, updates[^1][1]), Is.EqualTo(Row(throughGlr)[4] + Row(throughGlr)[6]));
        Assert.That(await CountAsync(updates[2][1], updates[^1][1]), Is.Zero);
        Assert.That((Row(direct)[2] > 0, Row(throughGlr)[2]), Is.EqualTo((true, 0)));

        async Task<int> CountAsync(string from, string to) => (await Tshark.FieldsAsync(
            capture, $"{AtHlr} && frame.number >= {from} && frame.number < {to}", "frame.number")).Length;
    }

    [Test]
    public async Task A_call_and_a_text_reach_the_roamer_at_its_current_VLR()
    {
        var rows = await Tshark.FieldsAsync(
            Capture,
            $"e212.imsi == \"{GlrRoamer}\" && m3ua.protocol_data_opc == 50 && gsm_old.localValue in {{4, 44}}",
            "gsm_old.localValue",
            "m3ua.protocol_data_dpc");

        Assert.That(rows.Select(row => (row[0], row[1])), Is.EqualTo([("4", "22"), ("44", "22")]));
    }

    [TestCase("Call to the roamer.", "provideRoamingNumber", "answers.")]
    [TestCase("Text to the roamer.", "mt-ForwardSM", "MSC 9990051 has delivered")]
    [TestCase("Call.", "provideRoamingNumber", "answers.")]
    [TestCase("Forwarded call.", "registerSS", "(unconditional)")]
    [TestCase("Text to an absent mobile.", "reportSM-DeliveryStatus", "will alert")]
    [TestCase("Alert.", "alertServiceCentre", "has delivered")]
    [TestCase("CAMEL event.", "noteMM-Event", "location-update-other-vlr")]
    public void The_service_tour_shows_each_operation_and_its_outcome(string title, string operation, string outcome) =>
        Assert.That(Stage(title), Does.Contain(operation).And.Contain(outcome));

    [Test]
    public void The_CAMEL_event_fires_on_retained_data() =>
        Assert.That(Stage("CAMEL event."), Does.Contain("stored age").And.Not.Contain("insertSubscriberData"));

    [Test]
    public void No_node_is_left_running() => Assert.That(NodesUnder(folder.Path), Is.Empty);

    [Test]
    public async Task A_lab_that_stays_serves_the_users_subscribers_and_takes_its_nodes_along_on_Ctrl_C()
    {
        using var own = new TemporaryFolder();
        var file = own.Write("sims.csv", "imsi,msisdn\n901700000000001,99970011\n901700000000002,99970012\n");

        var exitCode = await SignalAsync("INT", own, ["--stay", "--subscribers", file], async printed =>
        {
            string? line;
            while ((line = await printed.ReadLineAsync()) is not null && !HlrAddress().IsMatch(line))
            {
            }

            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            var hlr = HlrAddress().Match(line ?? "").Groups[1];
            var subscriber = await http.GetStringAsync($"{hlr}/v1/subscribers/901700000000002");
            Assert.That(subscriber, Does.Contain("99970012").And.Match("\"vlr\": ?\"999002"));
            await TryThePrintedCommandsAsync(printed);
        });

        Assert.That(exitCode, Is.Zero);
    }

    [TestCase("INT", 130)]
    [TestCase("KILL", 137)]
    public async Task A_lab_that_is_stopped_during_its_tour_takes_its_nodes_along(string signal, int expected)
    {
        using var own = new TemporaryFolder();

        var exitCode = await SignalAsync(signal, own, [], async printed =>
            Assert.That(await printed.ReadLineAsync(), Does.Contain("are up")));

        Assert.That(exitCode, Is.EqualTo(expected));
    }

    /// <summary>Starts a lab, signals it once it has been looked at, and waits for its nodes to go.</summary>
    private static async Task<int> SignalAsync(
        string signal, TemporaryFolder own, string[] options, Func<StreamReader, Task> look)
    {
        using var process = Process.Start(new ProcessStartInfo(Scmap.Program, ["lab", "--out", own.Path, .. options])
        {
            RedirectStandardOutput = true,
        })!;
        try
        {
            await look(process.StandardOutput);
            Assert.That(NodesUnder(own.Path), Is.Not.Empty);

            await Programs.RunAsync("sh", ["-c", $"kill -{signal} {process.Id}"]);
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
            await Eventually.TrueAsync("the nodes to stop", () => Task.FromResult(NodesUnder(own.Path).Count == 0));
            return process.ExitCode;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static async Task TryThePrintedCommandsAsync(StreamReader printed)
    {
        while (await printed.ReadLineAsync() is { } line && !line.StartsWith("Try these", StringComparison.Ordinal))
        {
        }

        string[] outputs = ["99970011 answers.", "has delivered the text to 99970011", "99970011: assumedIdle"];
        foreach (var expected in outputs)
        {
            var result = await Scmap.RunAsync((await printed.ReadLineAsync())!.Trim().Split(' ')[1..]);
            Assert.That(result.Output, Does.Contain(expected), result.Error);
            Assert.That(result.ExitCode, Is.Zero);
        }
    }

    /// <summary>The number of the first frame that names a subscriber.</summary>
    private static async Task<string> ArrivalAsync(string capture, string imsi) =>
        (await Tshark.FieldsAsync(capture, $"e212.imsi == \"{imsi}\"", "frame.number"))[0][0];

    private string Stage(string title) =>
        lab.Output.Split("\n\n").Single(text => text.StartsWith(title, StringComparison.Ordinal));

    /// <summary>The figures in a row of the comparison.</summary>
    private int[] Row(string title)
    {
        var row = lab.Lines.Single(line => line.TrimStart().StartsWith(title, StringComparison.Ordinal));
        var numbers = Number().Matches(row.Replace(",", ""));
        return [.. numbers.Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];
    }

    private static List<string> NodesUnder(string path) =>
        [.. Directory.EnumerateDirectories("/proc")
            .Select(CommandLine)
            .Where(line => line.Contains($"--config\0{path}"))];

    private static string CommandLine(string process)
    {
        try
        {
            return File.ReadAllText(Path.Combine(process, "cmdline"));
        }
        catch (IOException)
        {
            return "";
        }
    }

    [GeneratedRegex(@"\d+")]
    private static partial Regex Number();

    [GeneratedRegex(@"^\s+HLR\s+(http://\S+)")]
    private static partial Regex HlrAddress();
}
