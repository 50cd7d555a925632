using Spectre.Console;
using SuperChargerMap.Cli.Ladders;
using SuperChargerMap.Cli.Tests.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.Decode.Messages;

namespace SuperChargerMap.Cli.Tests.Ladders;

public sealed class LadderTests
{
    private static readonly Imsi Subscriber = Imsi.Parse("001010000000001");

    private static readonly byte[] Update = Begin(1, Request(1, 3), Invoke(Operations.UpdateLocation, new()
    {
        Imsi = Subscriber,
        MscNumber = AddressString.Parse("9990021"),
        VlrNumber = AddressString.Parse("9990021"),
        VlrCapability = new()
        {
            SuperChargerSupportedInServingNetworkEntity = new() { SubscriberDataStored = AgeIndicator.Parse("1a2b") },
        },
        InformPreviousNetworkEntity = true,
    }));

    private static readonly byte[] Insert = Continue(1, 1, Invoke(Operations.InsertSubscriberData, new()
    {
        SuperChargerSupportedInHlr = AgeIndicator.Parse("3c4d"),
    }));

    [Test]
    public void A_location_update_is_drawn_with_its_ages_although_both_nodes_chose_the_same_ids()
    {
        var refusal = Error(MapErrors.RoamingNotAllowed.Code, Octets.FromHex("3003 0a0103"));

        var drawing = Draw(ToHlr(Update), ToVlr(Insert), ToHlr(Continue(1, 1, Result())), ToVlr(End(1, refusal)));

        Assert.That(drawing, Is.EqualTo("""
            VLR 2      9990021
            HLR 1      9990001

                       VLR 2   HLR 1
              0.000 #1   ├──────>│  Begin    updateLocation  stored age 1a2b, inform previous
                         │       │           IMSI 001010000000001
              0.001 #1   │<──────┤  Continue insertSubscriberData  age 3c4d
              0.002 #1   ├──────>│  Continue insertSubscriberData result
              0.003 #1   │<──────┤  End      updateLocation error  roamingNotAllowed, operatorDeterminedBarring

            4 TCAP messages in 1 dialogue

            """));
    }

    [Test]
    public void Segments_make_one_step_that_counts_the_bytes_of_them_all()
    {
        byte[][] segments = [Segment(Update[..30], first: true, 1), Segment(Update[30..], first: false, 0)];

        var step = Read(segments).Single();

        Assert.That((step.Segments, step.Bytes), Is.EqualTo((2, segments.Sum(segment => segment.Length))));
        Assert.That((step.Components[0].Operation, step.Imsi), Is.EqualTo(("updateLocation", Subscriber)));
    }

    [Test]
    public void A_later_message_is_read_in_the_version_that_its_dialogue_began_with()
    {
        var message = Invoke(46, Octets.FromHex("300d 8403919909 8203919909 040100"));

        var steps = Read(
            ToHlr(Begin(1, Request(21, 2))), ToHlr(Begin(2, Request(21, 3))),
            ToVlr(Continue(8, 1)), ToVlr(Continue(9, 2)),
            ToHlr(Continue(1, 8, message)), ToHlr(Continue(2, 9, message)));

        Assert.That(steps.Select(step => step.Dialogue.Number), Is.EqualTo([1, 2, 1, 2, 1, 2]));
        Assert.That(steps.Skip(4).Select(step => step.Components[0].Name), Is.EqualTo(["forwardSM", "mo-ForwardSM"]));
    }

    [Test]
    public void A_dialogue_is_one_across_an_stp_and_an_id_that_is_used_again_begins_another()
    {
        var there = Udt(VlrTitle, HlrTitle, Update).Encode();
        var back = Udt(HlrTitle, VlrTitle, End(1, Result())).Encode();

        var steps = Read(Data(2, 9, there), Data(9, 1, there), Data(1, 9, back), Data(9, 2, back), Data(2, 9, there));

        Assert.That(steps.Select(step => step.Dialogue.Number), Is.EqualTo([1, 1, 1, 1, 2]));
    }

    [Test]
    public void An_imsi_that_only_the_answer_names_belongs_to_the_whole_dialogue()
    {
        var answer = Result(55, new(Operations.SendIdentification.EncodeResult(new() { Imsi = Subscriber })));

        var steps = Read(
            ToHlr(Begin(1, Request(15, 3), Invoke(Operations.SendIdentification, new() { Tmsi = new Tmsi(7) }))),
            ToVlr(End(1, answer)));

        Assert.That(steps.Select(step => step.Imsi), Is.EqualTo(new Imsi?[] { Subscriber, Subscriber }));
    }

    [Test]
    public void A_refusal_and_a_returned_message_say_why()
    {
        var returned = Udt(VlrTitle, HlrTitle, Update).Returned(ReturnCause.SubsystemFailure).Encode();

        var steps = Read(ToHlr(Update), Data(1, 2, returned), ToVlr(Abort(1, Refusal(1, 2))));

        Assert.That(steps.Select(step => step.Note), Is.EqualTo(
            [null, "returned: subsystem-failure", "application-context-name-not-supported, networkLocUp-v2"]));
        Assert.That(steps.Select(step => step.Dialogue.Number), Is.All.EqualTo(1));
    }

    [Test]
    public void What_cannot_be_drawn_is_counted()
    {
        var drawing = Draw(ToHlr([0xDE, 0xAD]), Segment(Update[..30], first: true, 1), ToHlr(Update));

        Assert.That(drawing, Does.Contain("1 TCAP message in 1 dialogue")
            .And.Contain("Not drawn: 1 message with a segment missing")
            .And.Contain("Not drawn: 1 unreadable message; the first is packet "));
    }

    [Test]
    public void A_capture_that_is_cut_short_is_drawn_up_to_the_cut_and_then_refused()
    {
        using var folder = new TemporaryFolder();
        var path = Capture(folder["cut.pcap"], [ToHlr(Update), ToVlr(Insert)]);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^10]);
        using var output = new StringWriter();

        Assert.That(() => new CaptureLadder(ConsoleOn(output)).Draw(path),
            Throws.TypeOf<CommandException>().With.Message.Contains("cut.pcap"));
        Assert.That(output.ToString(), Does.Contain("updateLocation"));
    }

    [Test]
    public void The_whole_corpus_between_many_nodes_fits_the_width()
    {
        var messages = CorpusMessage.Of("tcap", "map-arg", "map-res", "map-err");
        var packets = messages.Select(each => Udt(VlrTitle, HlrTitle, each.Bytes).Encode());

        var drawing = Draw([.. packets.Select((packet, i) => Data(16000 + (i % 7), 16000 + (i % 11), packet))]);

        Assert.That(drawing, Does.Contain($"{messages.Count} TCAP messages"));
        Assert.That(drawing.Split('\n').Max(line => line.Length), Is.LessThanOrEqualTo(Ladder.Width));
    }

    private static byte[] Segment(byte[] part, bool first, int remaining)
    {
        var segmentation = new Segmentation(first, InSequence: true, remaining, Reference: 5).ToParameter();
        var xudt = new SccpPacket(SccpMessageType.Xudt, HlrTitle, VlrTitle, part);
        return Data(2, 1, (xudt with { OptionalParameters = [segmentation] }).Encode());
    }

    private static IReadOnlyList<LadderStep> Read(params byte[][] messages)
    {
        using var folder = new TemporaryFolder();
        return LadderReader.Read(Capture(folder["test.pcap"], messages));
    }

    private static string Draw(params byte[][] messages)
    {
        using var folder = new TemporaryFolder();
        using var output = new StringWriter();
        new CaptureLadder(ConsoleOn(output)).Draw(Capture(folder["test.pcap"], messages));
        return output.ToString();
    }

    private static IAnsiConsole ConsoleOn(TextWriter output) => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Ansi = AnsiSupport.No,
        Out = new AnsiConsoleOutput(output),
        Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
    });
}
