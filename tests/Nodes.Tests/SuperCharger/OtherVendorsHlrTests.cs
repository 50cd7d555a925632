using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.SuperCharger;

/// <summary>Ways of sending changes and cancels that the standard allows and that our own HLR does not use.</summary>
public class OtherVendorsHlrTests
{
    private static readonly Imsi Imsi = TestMobile.First;
    private static readonly AgeIndicator NewAge = AgeIndicator.Parse("02");
    private static readonly InsertSubscriberDataArg AgeAlone = new() { SuperChargerSupportedInHlr = NewAge };

    [Test]
    public void Only_the_first_insertion_of_a_burst_names_the_subscriber() => Change(
        dialogue => Task.WhenAll(
            dialogue.InvokeAsync(Operations.InsertSubscriberData, Granting(Teleservice.SmsMt) with { Imsi = Imsi }),
            dialogue.InvokeAsync(Operations.InsertSubscriberData, Granting(Teleservice.SmsMo)),
            dialogue.InvokeAsync(Operations.InsertSubscriberData, AgeAlone)),
        ["telephony", "sms-mt", "sms-mo"],
        NewAge);

    [Test]
    public void The_age_follows_a_deletion_in_the_same_dialogue() => Change(
        async dialogue =>
        {
            var telephony = new ExtBasicServiceCode { ExtTeleservice = [(byte)Teleservice.Telephony] };
            await dialogue.InvokeAsync(
                Operations.DeleteSubscriberData, new() { Imsi = Imsi, BasicServiceList = [telephony] });
            await dialogue.InvokeAsync(Operations.InsertSubscriberData, AgeAlone);
        },
        [],
        NewAge);

    [Test]
    public void An_age_is_not_taken_from_a_dialogue_with_an_unreadable_part() => Change(
        async dialogue =>
        {
            var mistyped = dialogue.InvokeRawAsync(Operations.InsertSubscriberData, [0x04, 0x01, 0x00]);
            await dialogue.InvokeAsync(Operations.InsertSubscriberData, AgeAlone with { Imsi = Imsi });
            Assert.That(mistyped.Exception?.InnerException, Is.TypeOf<MapDialogueException>());
        },
        ["telephony"],
        age: null);

    [Test]
    public void A_late_cancel_that_crosses_an_update_does_not_unregister_the_mobile() => TestNetwork.Run(
        async network =>
        {
            var hlr = network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr);
            var vlr = (await network.StartVlrAsync(1)).Serving;
            var updates = 0;
            hlr.Serve(Operations.UpdateLocation, async request =>
            {
                if (++updates == 1)
                {
                    var cancel = new CancelLocationArg { Identity = new() { Imsi = Imsi } };
                    await hlr.CallAsync(Operations.CancelLocation, vlr.Context.Number.At(Subsystem.Vlr), cancel);
                }

                return await DownloadAsync(request);
            });
            var mobile = new TestMobile(Imsi);

            await mobile.VisitAsync(vlr);

            Assert.That(
                (mobile.At(vlr)!.State, mobile.At(vlr)!.Tmsi), Is.EqualTo((VisitorState.Attached, mobile.Tmsi)));
        });

    private static InsertSubscriberDataArg Granting(Teleservice service) =>
        new() { TeleserviceList = [[(byte)service]] };

    private static async Task<UpdateLocationRes> DownloadAsync(MapRequest<UpdateLocationArg> request)
    {
        var data = Granting(Teleservice.Telephony) with { SuperChargerSupportedInHlr = AgeIndicator.Parse("01") };
        await request.Dialogue.InvokeAsync(Operations.InsertSubscriberData, data);
        return new UpdateLocationRes { HlrNumber = TestNetwork.NumberOf(TestNetwork.HlrCode) };
    }

    private static void Change(Func<MapDialogue, Task> change, string[] teleservices, AgeIndicator? age) =>
        TestNetwork.Run(async network =>
        {
            var hlr = network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr);
            hlr.Serve(Operations.UpdateLocation, DownloadAsync);
            var vlr = (await network.StartVlrAsync(1)).Serving;
            var mobile = new TestMobile(Imsi);
            await mobile.VisitAsync(vlr);

            var address = vlr.Context.Number.At(Subsystem.Vlr);
            await hlr.ConverseAsync(ApplicationContexts.SubscriberDataMngt, address, async dialogue =>
            {
                await change(dialogue);
                return true;
            });

            Assert.That(mobile.At(vlr)!.Data.Teleservices, Is.EqualTo(teleservices));
            Assert.That(mobile.At(vlr)!.Copy.Age, Is.EqualTo(age));
        });
}
