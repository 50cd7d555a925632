using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>Subscriber data that other stacks wrote.</summary>
public sealed class CorpusDataTests
{
    [TestCase("edited-map-arg-008")]
    [TestCase("edited-map-arg-009")]
    public void Every_field_of_an_insertion_is_kept_and_can_be_downloaded_again(string id)
    {
        var insertion = Ber.Decode<InsertSubscriberDataArg>(Item(id).Bytes);

        var data = SubscriberData.Empty.Insert(insertion);

        Assert.That(
            FieldsOf(data.Fields), Is.EqualTo(FieldsOf(insertion).Except(["imsi", "superChargerSupportedInHLR"])));
        Assert.That(data.Fields.VlrCamelSubscriptionInfo, Is.EqualTo(insertion.VlrCamelSubscriptionInfo));
        Assert.That(data.Fields.ProvisionedSs, Is.EqualTo(insertion.ProvisionedSs));
        Assert.That(data.Msisdn.ToString(), Is.EqualTo(Item(id).Expect["e164.msisdn"][0]));
        Assert.That(SubscriberData.Empty.After(data.Download(Wire.Age)), Is.EqualTo(data));
        Assert.That(
            SubscriberData.Empty.After(data.Update(data.Differences(SubscriberData.Empty), Wire.Imsi, Wire.Age)),
            Is.EqualTo(data));
    }

    [Test]
    public void The_services_in_a_live_networks_download_are_read()
    {
        var component = Ber.Decode<TcMessage>(Item("tcap-034").Bytes).Continue!.Components!.Single();
        var parameter = Ber.Decode<Component>(component.Memory).Invoke!.Parameter!.Value;

        var data = SubscriberData.Empty.Insert(Ber.Decode<InsertSubscriberDataArg>(parameter.Memory));

        Assert.That(data.ForwardedTo(SupplementaryService.Cfnrc)?.Digits, Is.EqualTo("447567766179"));
        Assert.That(data.StatusOf(SupplementaryService.Cw), Is.EqualTo(ServiceStatus.Provisioned));
        Assert.That(data.IsActive(SupplementaryService.Clir));
        Assert.That(data.StatusOf(SupplementaryService.Colr), Is.EqualTo(ServiceStatus.None));
    }

    [TestCase("map-arg-009", "")]
    [TestCase(
        "edited-map-arg-010",
        "roamingRestrictionDueToUnsupportedFeature regionalSubscriptionData vbsSubscriptionData vgcsSubscriptionData "
        + "vlrCamelSubscriptionInfo sgsn-CAMEL-SubscriptionInfo")]
    [TestCase(
        "map-arg-010",
        "gprsSubscriptionData roamingRestrictedInSgsnDueToUnsupportedFeature lsaInformation istAlertTimer "
        + "chargingCharacteristics csg-SubscriptionDataList")]
    public void A_deletion_withdraws_the_fields_that_it_names(string id, string withdrawn)
    {
        var held = SubscriberData.Empty.Insert(Ber.Decode<InsertSubscriberDataArg>(Item("edited-map-arg-008").Bytes));

        var data = held.Delete(Ber.Decode<DeleteSubscriberDataArg>(Item(id).Bytes));

        Assert.That(string.Join(' ', FieldsOf(held.Fields).Except(FieldsOf(data.Fields))), Is.EqualTo(withdrawn));
    }

    private static CorpusItem Item(string id) => Corpus.Items("map-arg", "tcap").Single(item => item.Id == id);

    private static IEnumerable<string> FieldsOf(AsnRecord record) =>
        record.PresentFields().Select(each => each.Field.Name);
}
