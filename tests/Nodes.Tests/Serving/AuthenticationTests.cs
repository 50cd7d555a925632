using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Nodes.Tests.Serving;

[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class AuthenticationTests(Domain domain)
{
    private const string On = "authenticate: true";

    [Test]
    public void A_node_does_not_authenticate_by_default() => Scene.Run(domain, "", async lab =>
    {
        await lab.ArriveAsync();

        Assert.That(lab.Hlr.Take<SendAuthenticationInfoArg>(), Is.Empty);
    });

    [Test]
    public void Each_vector_is_used_once() => Scene.Run(domain, On, async lab =>
    {
        Assert.That((await lab.UpdateAsync(With(Sim()))).Accepted, Is.True);
        for (var update = 2; update <= 6; update++)
        {
            Assert.That((await lab.UpdateAsync(UpdateType.Periodic)).Accepted, Is.True);
        }

        // The card would answer a vector that it had seen with an AUTS.
        var requests = lab.Hlr.Take<SendAuthenticationInfoArg>();
        Assert.That(requests.Select(request => request.ReSynchronisationInfo), Is.EqualTo(new object?[2]));
        Assert.That(
            requests[0].RequestingNodeType, Is.EqualTo(lab.Either(RequestingNodeType.Vlr, RequestingNodeType.Sgsn)));
    });

    [TestCase(AuthenticationAlgorithm.Milenage, FailureCause.WrongNetworkSignature)]
    [TestCase(AuthenticationAlgorithm.Comp128v3, FailureCause.WrongUserResponse)]
    public void A_wrong_key_is_rejected_and_reported(AuthenticationAlgorithm algorithm, FailureCause cause) =>
        Scene.Run(domain, On, async lab =>
        {
            var opc = algorithm == AuthenticationAlgorithm.Milenage ? ScriptedHlr.Opc : default(Octets?);
            lab.Hlr.Keys = new SimKeys(algorithm, ScriptedHlr.K, opc: opc);

            var wrong = await lab.UpdateAsync(With(new() { K = ScriptedHlr.Opc, Opc = opc, Algorithm = algorithm }));
            Assert.That(
                (wrong.Cause, lab.Node.Visitors.Count, lab.Hlr.Downloads), Is.EqualTo(("illegalSubscriber", 0, 0)));
            var report = lab.Hlr.Take<AuthenticationFailureReportArg>().Single();
            Assert.That((report.FailureCause, report.Rand?.Length), Is.EqualTo((cause, 16)));
            Assert.That(
                lab.Either(report.VlrNumber, report.SgsnNumber), Is.EqualTo((AddressString)lab.Node.Context.Number));

            var right = await lab.UpdateAsync(With(new() { K = ScriptedHlr.K, Opc = opc, Algorithm = algorithm }));
            Assert.That(right.Accepted, Is.True);
        });

    [Test]
    public void An_impostor_leaves_the_registration_and_its_card_alone() => Scene.Run(domain, On, async lab =>
    {
        await lab.UpdateAsync(With(Sim()));

        var impostor = await lab.UpdateAsync(With(new() { K = ScriptedHlr.Opc, Opc = ScriptedHlr.Opc }));

        Assert.That((impostor.Accepted, lab.Visitor.State), Is.EqualTo((false, VisitorState.Attached)));
        Assert.That((await lab.UpdateAsync(UpdateType.Periodic)).Accepted, Is.True);
    });

    [Test]
    public void Rule_6_holds_after_an_arrival_that_failed_authentication() => Scene.Run(domain, On, async lab =>
    {
        await lab.UpdateAsync(With(Sim()));
        await lab.UpdateAsync(With(new() { K = ScriptedHlr.Opc, Opc = ScriptedHlr.Opc }));

        await lab.UpdateAsync(UpdateType.Periodic);

        var updates = lab.Hlr.Take<UpdateLocationArg>().Count + lab.Hlr.Take<UpdateGprsLocationArg>().Count;
        Assert.That(updates, Is.EqualTo(2));
    });

    [Test]
    public void A_card_that_is_ahead_resynchronises_the_HLR() => Scene.Run(domain, On, async lab =>
    {
        Assert.That((await lab.UpdateAsync(With(Sim(sqn: 1_000_000)))).Accepted, Is.True);

        var requests = lab.Hlr.Take<SendAuthenticationInfoArg>();
        Assert.That(requests.Select(request => request.ReSynchronisationInfo is not null), Is.EqualTo([false, true]));
        Assert.That(lab.Visitor.Sim!.HighestSqn, Is.GreaterThan(1_000_000));
    });

    [Test]
    public void A_resynchronisation_that_does_not_help_is_not_repeated() => Scene.Run(domain, On, async lab =>
    {
        Assert.That((await lab.UpdateAsync(With(Sim(Sqn.Max)))).Cause, Is.EqualTo("illegalSubscriber"));
        Assert.That(lab.Hlr.Take<SendAuthenticationInfoArg>(), Has.Count.EqualTo(2));
    });

    [Test]
    public void A_card_is_remembered_with_retained_data() => Scene.Run(domain, On, async lab =>
    {
        await lab.UpdateAsync(With(Sim()));
        await lab.CancelAsync();
        lab.Hlr.Keys = new SimKeys(AuthenticationAlgorithm.Xor, ScriptedHlr.K);

        Assert.That((await lab.UpdateAsync()).Cause, Is.EqualTo("illegalSubscriber"));
    });

    [Test]
    public void A_new_card_is_not_condemned_by_the_old_one_s_vectors() => Scene.Run(domain, On, async lab =>
    {
        await lab.UpdateAsync(With(Sim()));
        lab.Hlr.Keys = new SimKeys(AuthenticationAlgorithm.Xor, ScriptedHlr.Opc);

        var outcome =
            await lab.UpdateAsync(With(new() { K = ScriptedHlr.Opc, Algorithm = AuthenticationAlgorithm.Xor }));

        Assert.That(outcome.Accepted, Is.True);
        Assert.That(lab.Hlr.Take<AuthenticationFailureReportArg>(), Is.Empty);
    });

    [Test]
    public void A_subscriber_without_vectors_is_rejected() => Scene.Run(domain, On, async lab =>
    {
        lab.Hlr.Keys = null;

        Assert.That((await lab.UpdateAsync()).Cause, Is.EqualTo("noAuthenticationVectors"));
    });

    [Test]
    public void Clause_5_3_an_unknown_subscriber_loses_its_retained_copy_at_authentication([Values] bool unknown) =>
        Scene.Run(domain, On, async lab =>
        {
            await lab.ArriveAsync();
            await lab.CancelAsync();
            lab.Hlr.Error = unknown ? MapErrors.UnknownSubscriber : MapErrors.SystemFailure;

            Assert.That((await lab.UpdateAsync()).Cause, Is.EqualTo(lab.Hlr.Error.Name));
            Assert.That(lab.Node.Visitors.Count, Is.EqualTo(unknown ? 0 : 1));
        });

    private static SimDescription Sim(long? sqn = null) =>
        new() { K = ScriptedHlr.K, Opc = ScriptedHlr.Opc, Sqn = sqn };

    private static Func<MobileRequest, MobileRequest> With(SimDescription sim) => request => request with { Sim = sim };
}
