using CsCheck;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Mobility.Subscriptions.Parts;
using SuperChargerMap.Support;
using static SuperChargerMap.Nodes.Tests.Subscriptions.Wire;

namespace SuperChargerMap.Nodes.Tests.Subscriptions;

/// <summary>What must hold for all data, ours and other vendors'.</summary>
public sealed class DataLawTests
{
    private static readonly Gen<SubscriberData> OurData = Gen.Select(
        Samples.AnySubscription,
        Gen.Enum<Domain>(),
        (subscription, domain) => subscription.DataFor(domain, Msisdn.Parse("99970001")));

    private static readonly Gen<SubscriberData> AllData = Gen.OneOf(Samples.AnyData, OurData);

    [Test]
    public void An_update_sets_right_any_mixture_of_another_vendors_versions() =>
        Gen.Select(Samples.AnyData.Array[2, 4], Gen.Int).Holds(600, each => CheckUpdate(each.Item1, each.Item2));

    [TestCase(Domain.Cs)]
    [TestCase(Domain.Ps)]
    public void An_update_sets_right_any_mixture_of_our_versions(Domain domain) => Gen
        .Select(Samples.AnySubscription.Select(each => each.DataFor(domain, msisdn: null)).Array[2, 4], Gen.Int)
        .Holds(100, each => CheckUpdate(each.Item1, each.Item2));

    [Test]
    public void An_update_that_broke_off_is_mended_by_the_next() =>
        Gen.Select(Samples.AnyData.Array[3], Gen.Int[0, 4]).Holds(400, each =>
        {
            var (first, second, third) = (each.Item1[0], each.Item1[1], each.Item1[2]);
            var parts = second.Differences(first);
            var broken = second.Update(parts, Wire.Imsi, Age);
            var held = first.After(broken with { Insertions = [.. broken.Insertions.Take(each.Item2)] });

            var mended = held.After(third.Update(parts.Union(third.Differences(second)), Wire.Imsi, Age));

            Assert.That(mended, Is.EqualTo(third));
        });

    [Test]
    public void A_download_rebuilds_the_data_from_segments_that_fit() => AllData.Holds(500, data =>
    {
        var segments = data.Download(Age);

        Assert.That(SubscriberData.Empty.After(segments), Is.EqualTo(data));
        Assert.That(segments.Select(segment => Ber.Encode(segment).Length), Has.All.AtMost(Segments.MaxArgument));
        Assert.That(segments.SelectMany(Ber.Breaches), Is.Empty);
        Assert.That(segments.Select(segment => segment.Imsi), Has.All.Null);
        Assert.That(segments.Skip(1).Select(segment => segment.NetworkAccessMode), Has.All.Null);
        Assert.That(segments.Skip(1).Select(segment => segment.OdbData), Has.All.Null);
        var packetData =
            segments.Select(segment => segment.GprsSubscriptionData).OfType<GprsSubscriptionData>().ToList();
        Assert.That(
            packetData.Select(each => each.CompleteDataListIncluded),
            Is.EqualTo(packetData.Select((_, at) => at == 0)));
        CheckAgeIsLast(segments);
    });

    [Test]
    public void Data_survives_the_store_and_being_inserted_again() => Samples.AnyData.Holds(150, data =>
    {
        Assert.That(SubscriberData.Decode(data.Encoded), Is.EqualTo(data));
        Assert.That(data.Insert(data.Fields), Is.EqualTo(data));
        Assert.That(data.Differences(data.Insert(data.Fields with { Imsi = Wire.Imsi })).IsEmpty);
        var parts = data.Differences(SubscriberData.Empty);
        Assert.That(DataParts.Decode(parts.Encoded), Is.EqualTo(parts));
    });

    [Test]
    [Category("Fuzz")]
    public void Damaged_insertions_are_refused_or_give_data_that_can_be_passed_on()
    {
        var samples = new List<byte[]>();
        Samples.AnyData.Holds(60, data => samples.AddRange(data.Download(Age).Select(Ber.Encode)));
        var fuzzer = new Fuzzer(samples);
        var held = Samples.Full.DataFor(Domain.Cs, msisdn: null);
        var accepted = 0;

        for (var left = Fuzzer.Iterations / 5; left > 0; left--)
        {
            var input = fuzzer.Next();
            if (Inserted(held, input) is { } data)
            {
                accepted++;
                Assert.DoesNotThrow(() => UseFully(data, held), Convert.ToHexString(input));
            }
        }

        Assert.That(accepted, Is.Positive);
    }

    /// <summary>Each is a vlrCamelSubscriptionInfo [13] with an o-CSI [0] whose content is cut short.</summary>
    [TestCase("3007 ad05 8003 300500")]
    [TestCase("3009 ad07 8005 3080 040500")]
    public void A_CSI_that_is_not_BER_inside_is_refused_when_it_arrives(string hex)
    {
        var insertion = Ber.Decode<InsertSubscriberDataArg>(Octets.FromHex(hex).Memory);

        Assert.That(() => SubscriberData.Empty.Insert(insertion), Throws.TypeOf<BerException>());
    }

    private static SubscriberData? Inserted(SubscriberData held, byte[] input)
    {
        try
        {
            return held.Insert(Ber.Decode<InsertSubscriberDataArg>(input));
        }
        catch (BerException)
        {
            return null;
        }
    }

    private static void UseFully(SubscriberData data, SubscriberData other)
    {
        _ = (data.Msisdn, data.Teleservices, data.Apns, data.ZoneCodes, data.MCsi, data.MgCsi);
        _ = (data.StatusOf(SupplementaryService.Cw), data.ForwardedTo(SupplementaryService.Cfb));
        _ = data.For(new NodeAbilities(CamelPhase: 2)).Download(Age);
        _ = data.Update(data.Differences(other), Wire.Imsi, Age);
        _ = data.After(other.Update(data.Differences(other), Wire.Imsi, Age));
    }

    private static void CheckUpdate(SubscriberData[] versions, int seed)
    {
        var data = versions[0];
        var parts = versions.Aggregate(DataParts.None, (all, version) => all.Union(data.Differences(version)));

        var update = data.Update(parts, Wire.Imsi, Age);

        Assert.That(update.IsComplete);
        Assert.That(Mixture(versions, new Random(seed)).After(update), Is.EqualTo(data));
        Assert.That(versions.Select(version => version.After(update)), Has.All.EqualTo(data));
        Assert.That(
            update.Deletions.Select(message => Ber.Encode(message).Length), Has.All.AtMost(Segments.MaxArgument));
        Assert.That(update.Deletions.Concat<AsnRecord>(update.Insertions).SelectMany(Ber.Breaches), Is.Empty);
        Assert.That(update.Insertions.Select(message => message.Imsi), Has.All.EqualTo(Wire.Imsi));
        CheckAgeIsLast(update.Insertions);
    }

    private static void CheckAgeIsLast(IReadOnlyList<InsertSubscriberDataArg> messages)
    {
        Assert.That(messages[^1].SuperChargerSupportedInHlr, Is.EqualTo(Age));
        Assert.That(messages.SkipLast(1).Select(message => message.SuperChargerSupportedInHlr), Has.All.Null);
    }

    /// <summary>Takes each part, or its absence, from a version of its own.</summary>
    private static SubscriberData Mixture(SubscriberData[] versions, Random random)
    {
        var sets = Array.ConvertAll(versions, version => PartSet.Read(version.Encoded));
        var mixture = new PartSet();
        foreach (var key in sets.SelectMany(set => set.Keys).Distinct())
        {
            var sources = key == Layout.Eps.Mandatory ? Array.FindAll(sets, set => set.Has(key)) : sets;
            if (sources[random.Next(sources.Length)][key] is { IsEmpty: false } value)
            {
                mixture.Merge(key, value, isAddOn: false);
            }
        }

        mixture.SealLists();
        return SubscriberData.Decode(mixture.Write());
    }
}
