using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Nodes.Tests.Serving;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Gsup.GsupMessageType;
using static SuperChargerMap.Nodes.Tests.Gsup.GsupScene;

namespace SuperChargerMap.Nodes.Tests.Gsup;

public class SsRelayTests
{
    private static readonly SccpAddress Vlr = TestNetwork.NumberOf(TestVlr.CodeOf(1)).At(Subsystem.Vlr);

    [Test]
    public Task A_menu_passes_each_way_within_the_mobiles_session() => WithOtherHlrAsync(async (hlr, msc) =>
    {
        hlr.Serve(Operations.ProcessUnstructuredSsRequest, async request =>
        {
            var choice = await AskAsync(request.Dialogue, "1 or 2?");
            return ResultOf($"{request.Argument.Msisdn?.Digits} chose {choice}");
        });

        var dialled = msc.DialAsync("*123#");
        var question = await ReplyAsync(msc, "2");

        Assert.That(
            (question.SessionId, question.SessionState),
            Is.EqualTo(((uint?)TestClient.Session, (GsupSessionState?)GsupSessionState.Continue)));
        Assert.That(await dialled, Is.EqualTo("99970001 chose 2"));
    });

    [Test]
    public Task A_mobile_that_hangs_up_aborts_the_dialogue() => WithOtherHlrAsync(async (hlr, msc) =>
    {
        var asked = new TaskCompletionSource<Task>();
        hlr.Serve(Operations.ProcessUnstructuredSsRequest, async request =>
        {
            var question = AskAsync(request.Dialogue, "1 or 2?");
            asked.SetResult(await Task.WhenAny(question));
            return ResultOf("too late");
        });

        _ = msc.InvokeAsync(Operations.ProcessUnstructuredSsRequest, TestClient.Ussd("*123#"));
        await msc.NextAsync(ProcessSsRequest);
        msc.Connection.Send(msc.SessionMessage(TestClient.Session, GsupSessionState.End, null));

        Assert.That(
            ((await asked.Task).Exception?.InnerException as MapDialogueException)?.Reason,
            Is.EqualTo(DialogueFailure.Aborted));
    });

    [Test]
    public Task The_network_begins_and_ends_a_session_of_its_own() => WithOtherHlrAsync(async (hlr, msc) =>
    {
        var answers = hlr.ConverseAsync(
            ApplicationContexts.NetworkUnstructuredSs,
            Vlr,
            async dialogue => await AskAsync(dialogue, "Name?") + await AskAsync(dialogue, "Sure?"),
            new() { DestinationReference = AddressString.Of(KnownImsi) });

        GsupMessage[] session =
            [await ReplyAsync(msc, "A"), await ReplyAsync(msc, "B"), await msc.NextAsync(ProcessSsRequest)];

        Assert.That(await answers, Is.EqualTo("AB"));
        Assert.That(session.Select(message => message.SessionState), Is.EqualTo(Enum.GetValues<GsupSessionState>()));
        Assert.That(session.Select(message => message.SessionId), Is.All.EqualTo(session[0].SessionId));
    });

    [Test]
    public Task A_mobile_of_no_client_is_absent_for_a_notice() => WithOtherHlrAsync(async (hlr, _) =>
    {
        var options = new DialogueOptions { DestinationReference = AddressString.Of(TestMobile.ImsiOf(2)) };
        var notice = await Task.WhenAny(
            hlr.CallAsync(Operations.UnstructuredSsNotify, Vlr, TestClient.Ussd("Hello"), options));
        Assert.That(
            (notice.Exception?.InnerException as MapErrorException)?.Error.Code,
            Is.EqualTo(MapErrors.AbsentSubscriber.Code));
    });

    private static Task WithOtherHlrAsync(Func<MapStack, TestClient, Task> story) => RunAsync(async scene =>
    {
        var hlr = new ScriptedHlr(scene.Network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr));
        var msc = await scene.MscAsync(Via.ServingNode);
        await msc.UpdateAsync();
        await story(hlr.Map, msc);
    });

    /// <summary>Answers the next question, and gives the message that brought it.</summary>
    private static async Task<GsupMessage> ReplyAsync(TestClient msc, string text)
    {
        var question = await msc.NextAsync(ProcessSsRequest);
        var invoke = TestClient.ComponentOf(question).Invoke!;
        var result = new ReturnResult
        {
            InvokeId = invoke.InvokeId,
            Result = new() { OperationCode = invoke.OperationCode, Parameter = new Octets(Ber.Encode(ResultOf(text))) },
        };
        msc.Connection.Send(msc.SessionMessage(
            question.SessionId!.Value, GsupSessionState.Continue, new() { ReturnResultLast = result }));
        return question;
    }

    private static UssdRes ResultOf(string text)
    {
        var (scheme, packed) = MessageText.ToUssd(text);
        return new UssdRes { UssdDataCodingScheme = scheme, UssdString = packed };
    }

    private static async Task<string?> AskAsync(MapDialogue dialogue, string question)
    {
        var answer = await dialogue.InvokeAsync(Operations.UnstructuredSsRequest, TestClient.Ussd(question));
        return TestClient.TextOf(answer!.UssdDataCodingScheme, answer.UssdString);
    }
}
