using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Stack.Tests.Tcap;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>What a peer of version 2 or 1 sends and gets, byte for byte.</summary>
internal sealed class OlderFormTests : DialogueStory
{
    /// <summary>The GSM triplet of TS 35.208 test set 1: RAND, SRES by c2 and Kc by c3.</summary>
    private const string Triplet = "041023553cbe9637a89d218ae64dae47bf35" + "040446f8416a" + "0408eae4be823af9a08b";

    private static IEnumerable<TestCaseData> Errors()
    {
        var barred =
            new RoamingNotAllowedParam { RoamingNotAllowedCause = RoamingNotAllowedCause.OperatorDeterminedBarring };
        var atHlr = new SystemFailureParam { NetworkResource = NetworkResource.Hlr };
        var unknown =
            new UnknownSubscriberParam { UnknownSubscriberDiagnostic = UnknownSubscriberDiagnostic.ImsiUnknown };
        return
        [
            new(MapErrors.RoamingNotAllowed, barred, 3, Error(1, 8, "30030a0103")),
            new(MapErrors.RoamingNotAllowed, null, 3, Error(1, 8, "30030a0100")),
            new(MapErrors.RoamingNotAllowed, barred, 2, Error(1, 8, "0a0103")),
            new(MapErrors.RoamingNotAllowed, barred, 1, Error(1, 8)),
            new(MapErrors.SystemFailure, atHlr, 3, Error(1, 34, "30030a0101")),
            new(MapErrors.SystemFailure, atHlr, 2, Error(1, 34, "0a0101")),
            new(MapErrors.UnknownSubscriber, unknown, 2, Error(1, 1)),
            new(MapErrors.DataMissing, null, 1, Error(1, 36)),
        ];
    }

    [TestCaseSource(nameof(Errors))]
    public void An_error_has_the_form_of_the_version(MapError error, object? parameter, int version, string expected) =>
        Tell(async () =>
        {
            Hlr.Serve(Operations.UpdateLocation, _ => throw new MapErrorException(error, parameter));
            await ExchangeAsync(1, version, Invoke(1, 2, UpdateArgument), expected);
        });

    [Test]
    public void An_older_error_reaches_the_caller_in_its_newest_form() => Tell(async () =>
    {
        var older = new DialogueOptions { MaxVersion = 2 };
        var update = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update, older);
        Peer.Reply(End(OriginOf(await Peer.NextAsync()), Accepted(1, 2), Error(1, 8, "0a0103")));
        var refusal = await FailureOf<MapErrorException>(update);
        Assert.That(refusal.Error, Is.SameAs(MapErrors.RoamingNotAllowed));
        Assert.That(
            (refusal.Parameter as RoamingNotAllowedParam)?.RoamingNotAllowedCause,
            Is.EqualTo(RoamingNotAllowedCause.OperatorDeterminedBarring));

        var delivery = Vlr.CallAsync(Operations.MtForwardSm, ToPeer, Samples.ToMobile, older);
        Peer.Reply(End(OriginOf(await Peer.NextAsync()), Accepted(25, 2), Error(1, 27)));
        Assert.That((await FailureOf<MapErrorException>(delivery)).Error, Is.SameAs(MapErrors.AbsentSubscriberSm));
    });

    [Test]
    public void Quintuplets_become_triplets() => Tell(async () =>
    {
        Answer(Hlr, Operations.SendAuthenticationInfo, Samples.Quintuplets(1));
        await ExchangeAsync(14, 2, Invoke(1, 56, Tlv("04", Bytes.Imsi)), Result(1, 56, Tlv("30", Tlv("30", Triplet))));

        var sendParameters = Invoke(1, 9, Tlv("30", Tlv("80", Bytes.Imsi), "30030a0101"));
        await ExchangeAsync(14, 1, sendParameters, Result(1, 9, Tlv("30", Tlv("a1", Triplet))));
    });

    [Test]
    public void No_vectors_are_an_empty_result() => Tell(async () =>
    {
        Answer(Hlr, Operations.SendAuthenticationInfo, new());
        await ExchangeAsync(14, 2, Invoke(1, 56, Tlv("04", Bytes.Imsi)), Result(1));
        await ExchangeAsync(14, 1, Invoke(1, 9, Tlv("30", Tlv("80", Bytes.Imsi), "30030a0101")), Result(1));
    });

    [Test]
    public void Send_parameters_with_a_tmsi_asks_for_the_identity_even_beside_a_relay() => Tell(async () =>
    {
        Hlr.ServeRaw(ApplicationContexts.NetworkLocUp, _ => throw new MapErrorException(MapErrors.UnknownSubscriber));
        Answer(Hlr, Operations.SendAuthenticationInfo, new());
        var seen = Answer(Hlr, Operations.SendIdentification, new() { Imsi = Subscriber });
        var sendParameters = Invoke(1, 9, Tlv("30", "810401020304", "30030a0100"));
        await ExchangeAsync(14, 1, sendParameters, Result(1, 9, Tlv("30", Tlv("80", Bytes.Imsi))));
        Assert.That(seen.Single().Tmsi, Is.EqualTo(new Tmsi(0x01020304)));
    });

    [Test]
    public void Version_2_acknowledges_the_purge_of_an_unknown_subscriber() => Tell(async () =>
    {
        Hlr.Serve(Operations.PurgeMs, _ => throw new MapErrorException(MapErrors.UnknownSubscriber));
        await ExchangeAsync(27, 2, Invoke(1, 67, Tlv("30", Tlv("04", Bytes.Imsi), Tlv("04", PeerNumber))), Result(1));
    });

    [TestCase(2, "a80403020280")]
    [TestCase(1, "")]
    public void An_insertion_has_no_age_and_the_older_sizes(int version, string barring) => Tell(async () =>
    {
        var options = new DialogueOptions { MaxVersion = version };
        var call = Hlr.CallAsync(Operations.InsertSubscriberData, ToPeer, Samples.Data, options);

        var forwarding = Tlv("a0", "04012a", Tlv("30", Tlv("30", "840107", "87011e")));
        var data = Tlv("30", Tlv("81", "91991900000010"), Tlv("a6", "040111"), Tlv("a7", forwarding), barring);
        Assert.That(await Peer.NextAsync(), Does.EndWith(Invoke(1, 7, data)));
        Assert.That(await ReasonOf(call), Is.EqualTo(DialogueFailure.Timeout));
    });

    [Test]
    public void What_the_older_version_cannot_ask_is_refused_without_a_message() => Tell(
        async () =>
        {
            var purge = new PurgeMsArg { Imsi = Subscriber, SgsnNumber = VlrNode };
            var gprs =
                new UpdateGprsLocationArg { Imsi = Subscriber, SgsnNumber = VlrNode, SgsnAddress = [4, 127, 0, 0, 1] };
            Assert.That(
                await ReasonOf(Vlr.CallAsync(Operations.PurgeMs, ToPeer, purge)),
                Is.EqualTo(DialogueFailure.Refused));
            Assert.That(
                await ReasonOf(Vlr.CallAsync(Operations.UpdateGprsLocation, ToPeer, gprs)),
                Is.EqualTo(DialogueFailure.Refused));
            Assert.That(await Peer.RestAsync(), Is.Empty);
        },
        vlr: new MapOptions { MaxVersion = 2 });

    private async Task ExchangeAsync(int arc, int version, string invoke, string answer)
    {
        Peer.Send(ToHlr, Begin("07", version == 1 ? "" : Request(arc, version), invoke));
        Assert.That(await Peer.NextAsync(), Is.EqualTo(End("07", version == 1 ? "" : Accepted(arc, version), answer)));
    }
}
