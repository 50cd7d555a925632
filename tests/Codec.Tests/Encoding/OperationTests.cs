using SuperChargerMap.MapCodec;
using static SuperChargerMap.Codec.Tests.Wire;

namespace SuperChargerMap.Codec.Tests;

public class OperationTests
{
    [Test]
    public void A_code_means_the_form_of_the_dialogues_version_and_context()
    {
        var update = ApplicationContexts.NetworkLocUp;

        Assert.That(Operations.Find(3, version: 3), Is.SameAs(Operations.CancelLocation));
        Assert.That(Operations.Find(3, version: 1), Is.SameAs(Operations.CancelLocationV2));
        Assert.That(Operations.Find(7, 3, update), Is.SameAs(Operations.InsertSubscriberData));
        Assert.That(Operations.Find(3, 3, update), Is.Null);
        Assert.That(Operations.Find(2, 200, update), Is.Null);
        Assert.That(MapErrors.Find(8, version: 3), Is.SameAs(MapErrors.RoamingNotAllowed));
        Assert.That(MapErrors.Find(8, version: 2), Is.SameAs(MapErrors.RoamingNotAllowedV2));
        Assert.That(MapErrors.Find(1, version: 1), Is.SameAs(MapErrors.UnknownSubscriber));
        Assert.That(ApplicationContexts.Find(27), Is.SameAs(ApplicationContexts.MsPurging));
    }

    [Test]
    public void An_operation_may_return_any_form_of_its_errors_and_no_others()
    {
        Assert.That(Operations.UpdateLocationV2.MayReturn(MapErrors.RoamingNotAllowedV2), Is.True);
        Assert.That(Operations.UpdateLocationV2.MayReturn(MapErrors.AbsentSubscriber), Is.False);
    }

    [Test]
    public void An_absent_optional_parameter_is_the_empty_record_or_else_null()
    {
        Assert.That(Operations.PurgeMs.DecodeResult(default), Is.EqualTo(new PurgeMsRes()));
        Assert.That(Operations.SendAuthenticationInfo.DecodeArgument(default), Is.Null);
        Assert.That(Operations.SendAuthenticationInfo.EncodeArgument(null), Is.Empty);
        Assert.That(MapErrors.RoamingNotAllowed.Parameter.DecodeObject(default), Is.Null);
    }

    [Test]
    public void An_optional_result_that_is_a_struct_is_nullable()
    {
        var report = Operations.ReportSmDeliveryStatusV2;

        Assert.That(report.DecodeResult(default), Is.Null);
        Assert.That(report.DecodeResult(Bytes("04 03 919909")), Is.EqualTo(AddressString.Parse("9990")));
        Assert.That(report.EncodeResult(AddressString.Parse("9990")), Is.EqualTo(Bytes("04 03 919909")));
    }

    [Test]
    public void An_absent_mandatory_parameter_is_refused() => Assert.That(
        () => Operations.UpdateLocation.DecodeResult(default),
        Throws.TypeOf<BerException>().With.Message.EqualTo("UpdateLocationRes: this mandatory parameter is missing"));

    [Test]
    public void A_result_where_none_is_defined_is_ignored()
    {
        Assert.That(Operations.CancelLocationV2.DecodeResult(Bytes("30 00")), Is.SameAs(Nothing.Value));
        Assert.That(Operations.CancelLocationV2.EncodeResult(Nothing.Value), Is.Empty);
    }
}
