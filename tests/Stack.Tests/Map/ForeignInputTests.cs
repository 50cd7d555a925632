using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Stack.Tests.Tcap;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Tcap.Bytes;

namespace SuperChargerMap.Stack.Tests.Map;

/// <summary>Messages of other stacks, and damaged ones.</summary>
internal sealed class ForeignInputTests : DialogueStory
{
    private readonly List<int> served = [];

    [Test]
    public void The_operation_in_every_begin_of_the_corpus_is_served_and_answered()
    {
        var begins = Corpus.Items("tcap")
            .Where(item => item.Bytes[0] == 0x62 && item.Expect.ContainsKey("gsm_old.localValue"))
            .ToList();
        Assert.That(begins, Is.Not.Empty);
        Tell(async () =>
        {
            ServeEverything();
            foreach (var begin in begins)
            {
                served.Clear();
                Peer.Send(ToHlr, begin.Bytes);
                var answer = (await Peer.RestAsync()).Single();
                Assert.That(served.Select(code => $"{code}"), Is.EqualTo(begin.Expect["gsm_old.localValue"]), begin.Id);
                var destination = Tlv("49", begin.Expect["tcap.otid"][0]);
                Assert.That(answer, Does.StartWith("64").And.Contain(destination), begin.Id);
            }
        });
    }

    [Test]
    public void After_100000_bad_or_abandoned_messages_the_stack_serves_and_holds_no_dialogue() => Tell(
        async () =>
        {
            string[] samples =
            [
                Begin("01", Request(1, 3)),
                Begin("0102", Request(1, 3, MapPdu(Tlv("a0", Tlv("80", PeerNumber)))), Invoke(1, 2, UpdateArgument)),
                Begin("010203", "", Invoke(1, 9, Tlv("30", Tlv("80", Bytes.Imsi), "30030a0101"))),
                Begin("04", Request(16, 2), Invoke(1, 7, Tlv("30", Tlv("80", Bytes.Imsi))), Result(1), Error(2, 1)),
                Continue("01", "01020304", Accepted(1, 3), Reject(1, "810101")),
                Abort("01020304", UserAbort),
            ];
            var fuzzer = new Fuzzer([.. samples.Select(Convert.FromHexString)]);
            var most = 0;
            Network.Carried -= Carried.Add;
            ServeEverything();
            for (var count = 1; count <= 100_000; count++)
            {
                Send(count % 4 == 0 ? Convert.FromHexString(samples[0]) : fuzzer.Next());
                if (count % 2_000 == 0)
                {
                    await Peer.RestAsync();
                    most = Math.Max(most, Hlr.OpenDialogues);
                }
            }

            Assert.That(most, Is.EqualTo(10_000));
            await Loop.Delay(new MapOptions().IdleTimeout);
            Assert.That(Hlr.OpenDialogues, Is.Zero);
            AcceptUpdates();
            var result = await Vlr.CallAsync(Operations.UpdateLocation, ToHlr, Update);
            Assert.That(result.HlrNumber.Digits, Is.EqualTo("9990001"));
        },
        hlr: new MapOptions { MaxDialogues = 10_000 });

    [Test]
    public void A_damaged_answer_gives_its_caller_a_result_or_a_map_exception() => Tell(async () =>
    {
        var outcomes = new HashSet<string>();
        string[] samples =
        [
            Accepted(1, 3) + Tlv("6c", Invoke(1, 7, "3003820101"), Result(1, 2, UpdateResult)),
            Accepted(1, 3) + Tlv("6c", Result(1, 2, UpdateResult, tag: "a7"), Result(1, 2, "30020500")),
            Accepted(1, 3) + Tlv("6c", Error(1, 8, "30030a0103")),
            NotSupported(1, 2),
        ];
        var fuzzer = new Fuzzer([.. samples.Select(Convert.FromHexString)]);
        for (var count = 0; count < 3_000; count++)
        {
            var call = Vlr.CallAsync(Operations.UpdateLocation, ToPeer, Update, new DialogueOptions { Version = 3 });
            var ids = Tlv("49", OriginOf(await Peer.NextAsync()));
            var rest = Convert.ToHexStringLower([.. fuzzer.Next().Take(200)]);
            string[] answers = [Tlv("64", ids, rest), Tlv("65", "480107", ids, rest), Tlv("67", ids, rest)];
            Peer.Reply(answers[count % answers.Length]);
            try
            {
                await call;
                outcomes.Add("result");
            }
            catch (MapException failure)
            {
                outcomes.Add((failure as MapDialogueException)?.Reason.ToString() ?? "error");
            }

            await Peer.RestAsync();
        }

        Assert.That(outcomes, Is.SupersetOf(["result", "error", "Aborted", "Rejected", "Refused"]));
    });

    private void Send(byte[] message) =>
        Peer.Send(ToHlr, message.Length == 0 ? [0x62] : message[..Math.Min(message.Length, 1000)]);

    private void ServeEverything()
    {
        Serve(Operations.UpdateLocation);
        Serve(Operations.CancelLocation);
        Serve(Operations.SendAuthenticationInfo);
        Serve(Operations.InsertSubscriberData);
        Serve(Operations.SendRoutingInfo);
        Serve(Operations.SendRoutingInfoForSm);
        Serve(Operations.ReportSmDeliveryStatus);
        Serve(Operations.AlertServiceCentre);
        Serve(Operations.MoForwardSm);
        Serve(Operations.MtForwardSm);
    }

    private void Serve<TArg, TResult>(Operation<TArg, TResult> operation) => Hlr.Serve(operation, request =>
    {
        served.Add(request.Operation.Code);
        return Task.FromException<TResult>(new MapErrorException(MapErrors.UnexpectedDataValue));
    });
}
