using System.Net;
using PuppeteerSharp;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.WebConsole.ConsoleNetwork;

namespace SuperChargerMap.Cli.Tests.WebConsole;

[Category("Interop")]
public class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private IBrowser browser;
    private Tab tab;

    [OneTimeSetUp]
    public async Task LaunchAsync() => browser = await Tab.LaunchAsync();

    [OneTimeTearDown]
    public async Task QuitAsync() => await browser.DisposeAsync();

    [SetUp]
    public async Task OpenATabAsync() => tab = await Tab.OpenAsync(browser);

    [TearDown]
    public async Task CloseTheTabAsync()
    {
        await tab.Page.CloseAsync();
        Assert.That(tab.Faults, Is.Empty);
        Assert.That(tab.Requests, Is.All.Match(@"^(http://127\.0\.0\.1:|blob:|file:|data:)"));
    }

    [Test]
    public async Task The_page_asks_for_the_token_and_shows_the_node_only_for_the_right_one()
    {
        await tab.Page.GoToAsync($"{TheHlr.Http.BaseAddress}");
        await tab.SubmitAsync("#sign-in", "", ("token", "not-the-right-token"));
        await tab.ShowsAsync("#sign-in output", "That is not the token.");
        Assert.That(await tab.TextAsync("#title, #links"), Is.EqualTo("SuperChargerMap|"));

        await tab.SubmitAsync("#sign-in", "", ("token", Token));
        await tab.ShowsAsync("#title", "HLR 9990001");
        await tab.ShowsAsync("#links .state", "active");
        await tab.ShowsAsync("#store", "subscribers");
        Assert.That(tab.Requests, Has.None.Contains(Token));
    }

    [Test]
    public async Task A_subscriber_is_added_once_its_fields_are_right_and_then_deleted()
    {
        const string Path = "/v1/subscribers/001015550000001";
        await OpenHlrAsync();
        await tab.ClickAsync("#add");
        await tab.SubmitAsync(
            "#subscriber", "save", ("imsi", "001015550000001"), ("apns", "internet, ims"), ("k", "0011"), ("opc", Opc));
        await tab.ShowsAsync("[name=k][aria-invalid] + small", "k ");

        await tab.SubmitAsync("#subscriber", "save", ("k", K));
        await tab.ShowsAsync("#subscriber output", "Saved.");
        Assert.That(
            await TheHlr.Http.GetStringAsync(Path), Does.Contain("""["internet","ims"]""").And.Contain("milenage"));
        Assert.That(await tab.Page.EvaluateExpressionAsync<string>("document.forms.subscriber.k.value"), Is.Empty);

        tab.Page.Dialog += async (_, asked) => await asked.Dialog.Accept();
        await tab.SubmitAsync("#subscriber", "delete");
        await tab.ShowsAsync("#record-title", "No record chosen");
        using var gone = await TheHlr.Http.GetAsync(Path);
        Assert.That(gone.StatusCode, Is.EqualTo(HttpStatusCode.NotFound));
    }

    [Test]
    public async Task An_edit_never_undoes_what_somebody_else_has_written()
    {
        var imsi = await AddSubscriberAsync();
        var path = $"/v1/subscribers/{imsi}";
        await OpenHlrAsync();
        await tab.ClickAsync("#add");
        await tab.SubmitAsync("#subscriber", "save", ("imsi", imsi));
        await tab.ShowsAsync("#subscriber output", "already exists");

        await tab.Page.SelectAsync("#search select", "msisdn");
        await tab.SubmitAsync("#search", "", ("text", $"+{MsisdnOf(imsi)}"));
        await Eventually.TrueAsync("the one match", async () => await tab.TextAsync("#records button") == imsi);
        await tab.ClickAsync("#records button");
        await tab.ShowsAsync("#record-title", imsi);
        await TheHlr.SendAsync(HttpMethod.Patch, path, new { category = 15 });
        await tab.SubmitAsync("#subscriber", "save", ("apns", "ims"));
        await tab.ShowsAsync("#subscriber output", "has changed since it was read");

        await tab.SubmitAsync("#subscriber", "reload");
        await tab.Page.WaitForExpressionAsync("document.forms.subscriber.apns.value === ''");
        await tab.SubmitAsync("#subscriber", "save", ("apns", "ims"));
        await tab.ShowsAsync("#subscriber output", "Saved.");
        Assert.That(
            await TheHlr.Http.GetStringAsync(path),
            Does.Contain("\"category\":15").And.Contain("\"ims\"").And.Contain("milenage"));
    }

    [Test]
    public async Task A_mobile_that_moves_shows_in_the_list_the_chart_the_ladder_and_the_pcap()
    {
        var imsi = await AddSubscriberAsync();
        await TraceAtVlrAsync(imsi);
        await tab.ShowsAsync("#capacity", "of 50 used");

        await tab.SubmitAsync("#mobile", "move", ("imsi", imsi));
        await tab.ShowsAsync("#mobile output", "Accepted");
        Assert.That(await tab.TextAsync("#records .chosen"), Does.Contain(MsisdnOf(imsi)).And.Contain("attached"));
        await tab.SubmitAsync("#mobile", "move", ("previous_area", "001-01-9"));
        await tab.ShowsAsync("#ladder", "updateLocation stored age");
        await tab.Page.WaitForSelectorAsync("#chart .saved:not([height='0'])");
        await tab.Page.WaitForSelectorAsync("#chart .spent:not([height='0'])");
        Assert.That(await tab.TextAsync("#ladder .node"), Is.EqualTo("VLR 9990021|HLR 9990001"));

        await tab.Page.FocusAsync("#ladder g:nth-of-type(2)");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("#decoded p", $"|ck {new string('0', 32)}|");

        var saved = Folder[$"{imsi}.pcap"];
        await tab.Page.Client.SendAsync(
            "Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = Folder.Path });
        await tab.SubmitAsync("#trace", "pcap");
        await Eventually.TrueAsync(
            "the download", () => Task.FromResult(new FileInfo(saved) is { Exists: true, Length: > 0 }));
        Assert.That(
            await Tshark.FieldsAsync(saved, "gsm_map.ms.subscriberDataStored", "frame.number"), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task What_a_subscriber_writes_stays_text()
    {
        var imsi = await AddSubscriberAsync();
        await ArriveAsync(imsi);
        await TraceAtVlrAsync(imsi);

        await TheVlr.SendAsync(HttpMethod.Post, $"/v1/mobiles/{imsi}/ussd", new { text = Markup });

        await tab.ShowsAsync("#ladder", Markup);
        await tab.Page.FocusAsync("#ladder g");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("#decoded", Markup);
        Assert.That(await tab.Page.QuerySelectorAllAsync("main img"), Is.Empty);
    }

    [Test]
    public async Task The_browser_lets_the_page_neither_parse_markup_nor_reach_another_origin()
    {
        await tab.Page.GoToAsync($"{TheVlr.Http.BaseAddress}");

        var outcomes = await tab.Page.EvaluateFunctionAsync<string[]>(
            """
            other => Promise.all([
              async () => document.body.innerHTML = "<b>bold</b>",
              () => fetch(other, { mode: "no-cors" }),
              () => fetch("healthz"),
            ].map(attempt => attempt().then(() => "done", () => "refused")))
            """,
            $"{TheHlr.Http.BaseAddress}healthz");

        Assert.That(outcomes, Is.EqualTo(new[] { "refused", "refused", "done" }));
    }

    [Test]
    public async Task A_page_from_elsewhere_cannot_switch_a_mobile_off()
    {
        var imsi = await AddSubscriberAsync();
        await ArriveAsync(imsi);
        var detach = $"{TheVlr.Http.BaseAddress}v1/mobiles/{imsi}/detach";
        var form = $"<form method=post action={detach}><button>Go</button></form>";
        await tab.Page.GoToAsync($"file://{Folder.Write("elsewhere.html", form)}");

        var answer = tab.Page.WaitForResponseAsync(response => response.Url == detach);
        await tab.ClickAsync("button");

        Assert.That((await answer).Status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That(await TheVlr.Http.GetStringAsync($"/v1/visitors/{imsi}"), Does.Contain("\"attached\""));
    }

    private async Task OpenHlrAsync()
    {
        await tab.Page.GoToAsync($"{TheHlr.Http.BaseAddress}");
        await tab.SubmitAsync("#sign-in", "", ("token", Token));
        await tab.ShowsAsync("#store", "subscribers");
        await tab.Page.WaitForSelectorAsync("#records tr");
    }

    private async Task TraceAtVlrAsync(string imsi)
    {
        await tab.Page.GoToAsync($"{TheVlr.Http.BaseAddress}");
        await tab.ShowsAsync("#capacity", "used");
        await tab.Page.WaitForSelectorAsync("#records tr");
        await tab.SubmitAsync("#trace", "start", ("imsi", imsi));
        await tab.ShowsAsync("#trace-state", $"Tracing {imsi}");
    }
}
