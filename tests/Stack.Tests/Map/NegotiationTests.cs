using SuperChargerMap.Map;
using SuperChargerMap.Map.Versions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Stack.Tests.Tcap;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>Contexts and versions (TS 29.002 5.2 and 15.2).</summary>
internal sealed class NegotiationTests : DialogueStory
{
    private static readonly MapOptions Version2 = new() { MaxVersion = 2 };

    private static IEnumerable<TestCaseData> Refusals() =>
    [
        new(NotSupported(1, 2), 2) { TestName = "A_refusal_that_offers_version_2_is_followed" },
        new(NotSupported(1, 1), 1) { TestName = "A_refusal_that_offers_version_1_is_followed" },
        new(Cause(3), 1) { TestName = "An_incorrect_transaction_portion_suggests_version_1" },
        new(NoCommonPortion(1, 3), 1) { TestName = "No_common_dialogue_portion_suggests_version_1" },
        new("", 1) { TestName = "An_abort_without_a_reason_suggests_version_1" },
    ];

    [TestCaseSource(nameof(Refusals))]
    public void A_refusal_leads_to_an_older_dialogue_without_super_charger(string refusal, int version) =>
        Tell(async () =>
        {
            var superCharger = new SuperChargerInfo { SendSubscriberData = true };
            var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update with
            {
                VlrCapability = new() { SuperChargerSupportedInServingNetworkEntity = superCharger },
                InformPreviousNetworkEntity = true,
            });
            Peer.Reply(Abort(OriginOf(await Peer.NextAsync()), refusal));

            var begin = await Peer.NextAsync();
            var id = OriginOf(begin);
            Assert.That(begin, Is.EqualTo(Begin(id, version == 1 ? "" : Request(1, 2), Invoke(1, 2, UpdateArgument))));
            Peer.Reply(End(id, version == 1 ? "" : Accepted(1, 2), Result(1, 2, Tlv("04", HlrNumber))));
            Assert.That((await call).HlrNumber.Digits, Is.EqualTo("9990001"));
        });

    [TestCase(3)]
    [TestCase(4)]
    [TestCase(0)]
    public void A_refusal_that_offers_nothing_of_use_reaches_the_caller(int offered) => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(Abort(OriginOf(await Peer.NextAsync()), NotSupported(1, offered)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Refused));
        Assert.That(await Peer.RestAsync(), Is.Empty);
    });

    [Test]
    public void A_procedure_does_not_take_a_fallback_for_a_failure() => Tell(
        async () =>
        {
            AcceptUpdates();
            var version = await Vlr.ConverseAsync(ApplicationContexts.NetworkLocUp, ToHlr, async dialogue =>
            {
                try
                {
                    await dialogue.InvokeAsync(Operations.UpdateLocation, Update);
                }
                catch (MapException failure)
                {
                    Assert.Fail(failure.Message);
                }

                return dialogue.Version;
            });
            Assert.That(version, Is.EqualTo(2));
        },
        hlr: Version2);

    [Test]
    public void A_fixed_version_has_no_fallback_and_a_handler_can_pass_the_offer_on() => Tell(async () =>
    {
        Hlr.ServeRaw(ApplicationContexts.NetworkLocUp, request =>
        {
            request.Dialogue.Refuse(offeredVersion: 2);
            return Task.FromResult(default(Octets));
        });
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToHlr, Update, new DialogueOptions { Version = 3 });
        Assert.That((await FailureOf<MapDialogueException>(call)).OfferedVersion, Is.EqualTo(2));
    });

    [Test]
    public void A_fallback_is_remembered_for_the_subscribers_of_one_hlr_until_it_expires() => Tell(
        async () =>
        {
            async Task<int> MessagesFor(string title)
            {
                Carried.Clear();
                await Vlr.CallAsync(Operations.UpdateLocation, SccpAddress.E214(title, Subsystem.Hlr), Update);
                return Carried.Count;
            }

            AcceptUpdates();
            Assert.That(await MessagesFor("999010120000001"), Is.EqualTo(4));
            Assert.That(await MessagesFor("999010120000002"), Is.EqualTo(2));
            Assert.That(await MessagesFor("999019990000001"), Is.EqualTo(4));
            await Loop.Delay(new MapOptions().VersionMemory);
            Assert.That(await MessagesFor("999010120000002"), Is.EqualTo(4));
        },
        hlr: Version2);

    [Test]
    public void A_version_that_did_not_work_is_not_remembered() => Tell(async () =>
    {
        var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Peer.Reply(Abort(OriginOf(await Peer.NextAsync())));
        Peer.Reply(Abort(OriginOf(await Peer.NextAsync())));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Aborted));

        call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update);
        Assert.That(await Peer.NextAsync(), Does.Contain(Request(1, 3)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Timeout));
    });

    [Test]
    public void A_full_memory_forgets_its_oldest_peer() => Tell(() =>
    {
        static SccpAddress Node(int index) => SccpAddress.E164($"999{index}", Subsystem.Vlr);
        var memory = new PeerVersions(Loop, TimeSpan.FromHours(1));
        for (var index = 0; index <= PeerVersions.Capacity; index++)
        {
            memory.Remember(Node(index), ApplicationContexts.Reset, version: 2);
        }

        Assert.That(memory.Find(Node(0), ApplicationContexts.Reset), Is.Null);
        Assert.That(memory.Find(Node(1), ApplicationContexts.Reset), Is.EqualTo(2));
        Assert.That(memory.Find(Node(1), ApplicationContexts.MsPurging), Is.Null);
        return Task.CompletedTask;
    });

    [TestCase(1, 9, 3, TestName = "A_version_that_is_too_high_is_offered_our_highest")]
    [TestCase(2, 3, 3, TestName = "A_context_that_is_not_served_is_refused_by_its_name")]
    [TestCase(99, 3, 3, TestName = "An_unknown_context_is_refused_by_its_name")]
    public void A_context_is_refused(int arc, int version, int offered) => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", Request(arc, version)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(Abort("07", NotSupported(arc, offered))));
    });

    [Test]
    public void Version_1_is_inferred_from_the_operation_and_never_named() => Tell(async () =>
    {
        AcceptUpdates();
        Peer.Send(ToHlr, Begin("07", "", Invoke(1, 2, UpdateArgument)));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", "", Result(1, 2, Tlv("04", HlrNumber)))));

        Peer.Send(ToHlr, Begin("08", "", Invoke(1, 23, UpdateArgument)));
        Peer.Send(ToHlr, Begin("09"));
        Peer.Send(ToHlr, Begin("0a", Request(1, 1), Invoke(1, 2, UpdateArgument)));
        var abnormal = Dialogue(Tlv("64", "800100", MapPdu("a5030a0100")));
        Assert.That(await Peer.RestAsync(), Is.EqualTo([Abort("08"), Abort("09"), Abort("0a", abnormal)]));
    });
}
