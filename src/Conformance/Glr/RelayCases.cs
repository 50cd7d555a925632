using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Serving;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>The operations that a GLR passes on (TS 29.120 table 17.2/1).</summary>
internal static class RelayCases
{
    private static readonly Octets Barring = [0x92];
    private static readonly (Octets Scheme, Octets Text) Ussd = MessageText.ToUssd("*100#");
    private static readonly UssdArg Question = new() { UssdDataCodingScheme = Ussd.Scheme, UssdString = Ussd.Text };
    private static readonly UssdRes Reply = new() { UssdDataCodingScheme = Ussd.Scheme, UssdString = Ussd.Text };

    [Case("25.3.1", "Vectors are fetched from the HLR without a record, also in segments")]
    public static async Task AuthenticationAsync(GlrScene glr)
    {
        var (source, given) = (new TestVectors(glr.Tester.Random), new List<AuthenticationQuintuplet>());
        glr.Tester.Answer(Operations.SendAuthenticationInfo, request =>
        {
            given.Add(source.Next());
            if (given.Count == 1)
            {
                request.KeepOpen();
            }

            return Task.FromResult(
                new SendAuthenticationInfoRes { AuthenticationSetList = new() { QuintupletList = [given[^1]] } });
        });

        var result = await glr.A.SendAsync(
            Operations.SendAuthenticationInfo, new() { Imsi = glr.Imsi, NumberOfRequestedVectors = 2 });

        Expect(
            given.Count == 2 && result.AuthenticationSetList?.QuintupletList?.SequenceEqual(given) == true,
            "the node did not get both vectors");
    }

    [Case("25.3.2", "Reports and requests of a node reach the HLR, and name no visited node")]
    public static async Task RequestsToTheHlrAsync(GlrScene glr)
    {
        await glr.A.UpdateAsync();
        var report = new AuthenticationFailureReportArg
        {
            Imsi = glr.Imsi,
            FailureCause = FailureCause.WrongUserResponse,
        };
        var reports = glr.Listen(Operations.AuthenticationFailureReport, () => new());

        await glr.A.SendAsync(
            Operations.AuthenticationFailureReport,
            glr.IsPacket ? report with { SgsnNumber = glr.A.Number } : report with { VlrNumber = glr.A.Number });

        Expect(reports.Count == 1, "the report did not reach the HLR once");
        var sender = reports[0].Argument.VlrNumber ?? reports[0].Argument.SgsnNumber;
        Expect(!glr.Tester.Plays(sender?.Digits), $"the report names the node {sender}");
        var ready = new ReadyForSmArg
        {
            Imsi = glr.Imsi,
            AlertReason = AlertReason.MemoryAvailable,
            AlertReasonIndicator = glr.IsPacket,
        };
        await ExpectAtHlrAsync(glr, Operations.ReadyForSm, ready, new());

        // It is routed by the MSISDN, so that has to be a number that leads to the tester.
        await ExpectAtHlrAsync(glr, Operations.SendImsi, glr.Home.Number, glr.Imsi);
    }

    [Case("7.2.5", "A service request reaches the HLR, and its password request the VLR", In = Domains.Cs)]
    public static async Task ServiceControlAsync(GlrScene glr)
    {
        MapDialogue? atHlr = null;
        glr.Tester.Answer(Operations.ActivateSs, async request =>
        {
            atHlr = request.Dialogue;
            var password = await atHlr.InvokeAsync(Operations.GetPassword, GuidanceInfo.EnterPw);
            throw new MapErrorException(password == "1234" ? MapErrors.NegativePwCheck : MapErrors.DataMissing);
        });
        await glr.A.UpdateAsync();

        var request = glr.A.AskAsync(ApplicationContexts.NetworkFunctionalSs, dialogue =>
        {
            dialogue.Serve(Operations.GetPassword, _ => Task.FromResult("1234"));
            return dialogue.InvokeAsync(Operations.ActivateSs, new SsForBsCode { SsCode = Barring });
        });

        await ExpectErrorAsync(request, "the request", MapErrors.NegativePwCheck);
        Expect(atHlr?.DestinationReference == AddressString.Of(glr.Imsi), "the HLR was not told the subscriber");
        Expect(!glr.Tester.Plays(atHlr!.OriginationReference?.Digits), "the HLR was told the VLR's number");
    }

    [Case("22.11", "A mobile's USSD session reaches the HLR, with a question back", In = Domains.Cs)]
    public static async Task UssdFromMobileAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        glr.Tester.Answer(Operations.ProcessUnstructuredSsRequest, async request =>
            await request.Dialogue.InvokeAsync(Operations.UnstructuredSsRequest, Question)
            ?? throw new MapErrorException(MapErrors.DataMissing));

        var result = await glr.B.AskAsync(ApplicationContexts.NetworkUnstructuredSs, dialogue =>
        {
            dialogue.Serve(Operations.UnstructuredSsRequest, _ => Task.FromResult<UssdRes?>(Reply));
            return dialogue.InvokeAsync(Operations.ProcessUnstructuredSsRequest, Question);
        });

        Expect(result == Reply, "the session did not end with the HLR's answer");
    }

    [Case("22.11", "The network's USSD session reaches the current VLR, with all its steps", In = Domains.Cs)]
    public static async Task UssdToMobileAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        List<MapDialogue> atVlr = [];
        glr.Tester.Answer(Operations.UnstructuredSsRequest, request =>
        {
            atVlr.Add(request.Dialogue);
            request.KeepOpen();
            return Task.FromResult<UssdRes?>(Reply);
        });

        await glr.Tester.Map.ConverseAsync(
            ApplicationContexts.NetworkUnstructuredSs,
            glr.Tester.Target.At(Subsystem.Vlr),
            async dialogue =>
            {
                await dialogue.InvokeAsync(Operations.UnstructuredSsRequest, Question);
                return await dialogue.InvokeAsync(Operations.UnstructuredSsRequest, Question);
            },
            glr.Tester.As(Part.Hlr, Subsystem.Hlr) with { DestinationReference = AddressString.Of(glr.Imsi) });

        Expect(
            atVlr is [var first, var second] && first == second && first.Called.Digits == $"{glr.B.Number}",
            "the two requests did not reach the current VLR in one dialogue");
        await glr.ExpectSoonAsync(() => !atVlr[0].IsOpen, "the end of the session did not reach the VLR");
    }

    [Case("7.9.1", "provideSubscriberInfo reaches the current node")]
    public static async Task SubscriberInfoAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();

        await ExpectAtNodeAsync(
            glr,
            Operations.ProvideSubscriberInfo,
            new() { Imsi = glr.Imsi, RequestedInfo = new() { SubscriberState = true } },
            new() { SubscriberInfo = new() { SubscriberState = new() { AssumedIdle = true } } });
    }

    [Case("7.10", "CCBS operations pass, and monitoring survives a move", In = Domains.Cs)]
    public static async Task CallCompletionAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        var entries = glr.Listen(Operations.EraseCcEntry, () => new() { SsCode = [0x43] });
        await glr.B.AskAsync(
            ApplicationContexts.CallCompletion,
            dialogue => dialogue.InvokeAsync(Operations.EraseCcEntry, new() { SsCode = [0x43] }));
        Expect(entries.Count == 1, "eraseCC-Entry did not reach the HLR");
        var start = new SetReportingStateArg { Imsi = glr.Imsi, CcbsMonitoring = ReportingState.StartMonitoring };
        await ExpectAtNodeAsync(
            glr,
            Operations.SetReportingState,
            start,
            new() { CcbsSubscriberStatus = CcbsSubscriberStatus.CcbsNotIdle });
        await ExpectAtHlrAsync(glr, Operations.StatusReport, new() { Imsi = glr.Imsi }, new());

        // The clause lets a GLR either relay the update or start the monitoring at the new VLR itself.
        var (updates, starts) = (glr.Home.Updates.Count, glr.Listen(Operations.SetReportingState, () => new()));
        await glr.A.UpdateAsync();
        await glr.ExpectSoonAsync(
            () => glr.Home.Updates.Count > updates || starts.Exists(heard => heard.IsFor(glr.A.Number)),
            "neither the HLR nor the new VLR learnt that the monitoring must go on");
    }

    [Case("7.11", "provideSubscriberLocation reaches the current MSC or SGSN")]
    public static async Task LocationServiceAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        var request = new ProvideSubscriberLocationArg
        {
            LocationType = new() { LocationEstimateType = LocationEstimateType.CurrentLocation },
            MlcNumber = glr.Tester.NumberOf(Part.Gateway),
            Imsi = glr.Imsi,
        };

        await ExpectAtNodeAsync(
            glr,
            Operations.ProvideSubscriberLocation,
            request,
            new() { LocationEstimate = [0x10, 0, 0, 1, 0, 0, 1, 1] },
            atSwitch: true);
    }

    [Case("7.12", "The HLR learns of IST support, gets the alert, and reaches the current MSC", In = Domains.Cs)]
    public static async Task ServiceTerminationAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();
        Require(
            glr.Home.Updates[0].Argument is UpdateLocationArg { VlrCapability.IstSupportIndicator: not null },
            "the GLR does not announce IST");

        await ExpectAtHlrAsync(glr, Operations.IstAlert, new() { Imsi = glr.Imsi }, new() { IstAlertTimer = 15 });
        await ExpectAtNodeAsync(glr, Operations.IstCommand, new() { Imsi = glr.Imsi }, new(), atSwitch: true);
    }

    [Case("17.1", "The HLR's refusal of a version reaches the node, and both legs then match", In = Domains.Cs)]
    public static async Task VersionsMatchAsync(GlrScene glr)
    {
        var request = new SendAuthenticationInfoArg { Imsi = glr.Imsi, NumberOfRequestedVectors = 1 };
        var accepted = 0;
        glr.Tester.Answer(Operations.SendAuthenticationInfo, heard =>
        {
            if (heard.Dialogue.Version > 2)
            {
                heard.Dialogue.Refuse(2);
            }

            accepted = heard.Dialogue.Version;
            return Task.FromResult(new SendAuthenticationInfoRes());
        });

        var newer = glr.A.SendAsync(Operations.SendAuthenticationInfo, request, version: 3);
        await Task.WhenAny(newer);
        Expect(
            newer.Exception?.InnerException is MapDialogueException { OfferedVersion: 2 },
            "the node was not offered version 2");

        await glr.A.SendAsync(Operations.SendAuthenticationInfo, request, version: 2);
        Expect(accepted == 2, $"the node's version 2 became version {accepted}");
    }

    private static async Task ExpectAtHlrAsync<TArg, TResult>(
        GlrScene glr, Operation<TArg, TResult> operation, TArg argument, TResult result)
    {
        var heard = glr.Listen(operation, () => result);

        var answer = await glr.B.SendAsync(operation, argument);

        Expect(heard is [{ Dialogue.Called.Subsystem: Subsystem.Hlr }], $"{operation} did not reach the HLR once");
        Expect(Equals(heard[0].Argument, argument) && Equals(answer, result), $"{operation} or its result was changed");
    }

    private static async Task ExpectAtNodeAsync<TArg, TResult>(
        GlrScene glr, Operation<TArg, TResult> operation, TArg argument, TResult result, bool atSwitch = false)
    {
        var heard = glr.Listen(operation, () => result);

        var answer = await glr.Home.SendAsync(operation, argument, atSwitch ? glr.Home.Switch : null);

        Expect(
            heard is [var one] && one.IsFor(atSwitch ? glr.B.Switch : glr.B.Number),
            $"{operation} did not reach the current node once");
        Expect(Equals(heard[0].Argument, argument) && Equals(answer, result), $"{operation} or its result was changed");
    }
}
