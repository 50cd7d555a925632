using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Samples;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>TS 29.002 8.8.1.3 and 8.8.1.4.</summary>
public sealed class InsertionTests
{
    [Test]
    public void The_imsi_and_the_age_are_not_part_of_the_data() =>
        Assert.That(SubscriberData.Empty.Insert(StandAlone("82(0A) 9B(1234)")).Encoded, Is.EqualTo(Sequence("82(0A)")));

    [Test]
    public void Single_values_are_replaced_and_basic_services_added_in_the_order_of_their_codes()
    {
        var data = Data("81(91 99 79 00 10) 82(0A) A6(04(22) 04(11))").Insert(
            StandAlone("81(91 99 79 00 20) A6(04(21) 04(11))"));

        Assert.That(data.Encoded, Is.EqualTo(Sequence("81(91 99 79 00 20) 82(0A) A6(04(11) 04(21) 04(22))")));
        Assert.That(data.Msisdn, Is.EqualTo(Msisdn.Parse("99970002")));
    }

    [Test]
    public void A_group_code_subscribes_its_teleservices_and_a_strange_code_is_shown_in_hex()
    {
        var data = Data("A6(04(20) 04(D1))");

        Assert.That(Enum.GetValues<Teleservice>().Where(data.Has), Is.EqualTo([Teleservice.SmsMt, Teleservice.SmsMo]));
        Assert.That(data.Teleservices, Is.EqualTo(["ts-20", "ts-d1"]));
    }

    [Test]
    public void A_feature_overwrites_only_the_basic_service_groups_that_it_covers()
    {
        var held = Data("A7(A0(04(29) 30(30(83(10) 84(07) 85(91 99 79 00 30)) 30(83(60) 84(04)) 30(82(10) 84(04)))))");

        var fax = held.Insert(StandAlone("A7(A0(04(29) 30(30(83(60) 84(07) 85(91 99 79 00 40)))))"));
        var teleservices = held.Insert(StandAlone("A7(A0(04(29) 30(30(83(00) 84(04)))))"));
        var all = held.Insert(StandAlone("A7(A0(04(29) 30(30(84(04)))))"));

        Assert.That(fax.ForwardedTo(SupplementaryService.Cfb)?.Digits, Is.EqualTo("99970003"));
        Assert.That(
            fax.ForwardedTo(SupplementaryService.Cfb, Teleservice.AutomaticFax)?.Digits, Is.EqualTo("99970004"));
        Assert.That(
            teleservices.Encoded, Is.EqualTo(Sequence("A7(A0(04(29) 30(30(83(00) 84(04)) 30(82(10) 84(04)))))")));
        Assert.That(all.Encoded, Is.EqualTo(Sequence("A7(A0(04(29) 30(30(84(04)))))")));
    }

    [Test]
    public void A_narrow_feature_counts_before_a_wide_one_that_came_earlier()
    {
        var data = Data("A7(A1(04(92) 30(30(84(04)))))").Insert(StandAlone("A7(A1(04(92) 30(30(83(20) 84(05)))))"));

        Assert.That(data.IsActive(SupplementaryService.Baoc, Teleservice.SmsMo));
        Assert.That(data.StatusOf(SupplementaryService.Baoc), Is.EqualTo(ServiceStatus.Provisioned));
    }

    [Test]
    public void Call_waiting_can_be_switched_off_for_one_of_its_groups()
    {
        var data = Data(
            "A7(A3(04(41) 84(05) 30(83(10) 83(60) 82(18))))").Insert(StandAlone("A7(A3(04(41) 84(04) 30(83(10))))"));

        Assert.That(
            data.Encoded, Is.EqualTo(Sequence("A7(A3(04(41) 84(04) 30(83(10))) A3(04(41) 84(05) 30(83(60) 82(18))))")));
    }

    [Test]
    public void A_quiescent_forwarding_forwards_nothing() => Assert.That(
        Data("A7(A0(04(29) 30(30(84(0F) 85(91 99 79 00 30)))))").ForwardedTo(SupplementaryService.Cfb), Is.Null);

    [Test]
    public void Service_granted_lifts_operator_determined_barring()
    {
        var barred = Data("83(01) A8(03(01 4000))");

        Assert.That(
            Enum.GetValues<OperatorBarring>().Where(barred.IsBarred),
            Is.EqualTo([OperatorBarring.InternationalOutgoing]));
        Assert.That(barred.Insert(StandAlone("83(00)")).Encoded, Is.EqualTo(Sequence("83(00)")));
    }

    [Test]
    public void Pdp_contexts_merge_by_identifier_unless_the_list_is_said_to_be_complete()
    {
        var held = Data($"B0(05() A1({Context(2, "mms")}{Context(1, "internet")}))");

        Assert.That(
            held.Insert(StandAlone($"B0(A1({Context(3, "*")}{Context(2, "ims")}))")).Apns,
            Is.EqualTo(["internet", "ims", "*"]));
        Assert.That(held.Insert(StandAlone($"B0(05() A1({Context(3, "*")}))")).Apns, Is.EqualTo(["*"]));
    }

    [Test]
    public void Zone_codes_are_replaced_as_a_whole() => Assert.That(
        Data("AA(04(0001) 04(0002))").Insert(StandAlone("AA(04(0100) 04(0003))")).ZoneCodes, Is.EqualTo([3, 256]));

    [Test]
    public void Csis_of_phase_3_are_inserted_one_by_one() => Assert.That(
        Data($"AD({OCsiBer}{VtCsiBer})").Insert(StandAlone($"AD({MCsiBer})")).Encoded,
        Is.EqualTo(Sequence($"AD({OCsiBer}{MCsiBer}{VtCsiBer})")));

    [Test]
    public void A_stand_alone_o_csi_withdraws_the_other_early_csis_but_a_segment_adds_to_them()
    {
        var held = Data($"AD({SsCsiBer}{TifCsiBer}{MCsiBer})");

        Assert.That(held.Insert(StandAlone($"AD({OCsiBer})")).Encoded, Is.EqualTo(Sequence($"AD({OCsiBer}{MCsiBer})")));
        Assert.That(
            held.Insert(Segment($"AD({OCsiBer})")).Encoded,
            Is.EqualTo(Sequence($"AD({OCsiBer}{SsCsiBer}{TifCsiBer}{MCsiBer})")));
    }

    [Test]
    public void A_d_csi_without_capability_handling_continues_the_one_before() => Assert.That(
        Data($"AD({DCsi(1)})").Insert(Segment($"AD(A9(A0({DialledNumber(1)})))")).Encoded,
        Is.EqualTo(Sequence($"AD({DCsi(2)})")));

    [Test]
    public void Broadcast_groups_add_up_within_a_dialogue_and_are_replaced_by_a_new_one()
    {
        var held = Data("AB(30(04(2143F5)))");

        Assert.That(held.Insert(Segment("AB(30(04(1111F1)))")).Fields.VbsSubscriptionData, Has.Count.EqualTo(2));
        Assert.That(held.Insert(StandAlone("AB(30(04(1111F1)))")).Encoded, Is.EqualTo(Sequence("AB(30(04(1111F1)))")));
    }

    [Test]
    public void A_fifth_privacy_class_goes_in_the_additional_list()
    {
        const string Three = "30(04(B2) 04(05)) 30(04(B3) 04(05)) 30(04(B4) 04(05))";

        var data = Data($"B6(A1({Three} 30(04(B5) 04(05))))").Insert(StandAlone("B6(A1(30(04(B1) 04(04))))"));

        Assert.That(data.Encoded, Is.EqualTo(Sequence($"B6(A1(30(04(B1) 04(04)) {Three}) A3(30(04(B5) 04(05))))")));
    }

    [Test]
    public void Unknown_elements_are_kept_by_tag_and_passed_on()
    {
        var data =
            Data($"82(0A) AD({MCsiBer} 9E(07)) 9F63(01) C5(AA) C5(BB)").Insert(StandAlone("9F63(02) BF50(80(01))"));

        var expected = Sequence($"82(0A) AD({MCsiBer} 9E(07)) BF50(80(01)) 9F63(02) C5(AA) C5(BB)");
        Assert.That(new Octets(Ber.Encode(data.Download(age: null).Single())), Is.EqualTo(expected));
    }

    [Test]
    public void A_list_whose_keys_cannot_be_read_is_refused() => Assert.That(
        () => Data("B0(A1(30(02(7F00000000000000) 90(F121) 92(23921F) 94(012A))))"),
        Throws.TypeOf<BerException>().With.Message.Contains("[16]"));

    [Test]
    public void A_peer_cannot_make_the_data_grow_without_end()
    {
        var filler = new string('0', 2000);
        var insertions = Enumerable.Range(0x40, 0x3F).Select(tag => StandAlone($"9F{tag:X2}({filler})"));

        Assert.That(
            () => SubscriberData.Empty.After(insertions),
            Throws.TypeOf<BerException>().With.Message.Contains("the limit is 32768"));
    }
}
