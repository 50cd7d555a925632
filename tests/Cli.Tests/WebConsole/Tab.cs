using System.Collections.Concurrent;
using PuppeteerSharp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.WebConsole;

/// <summary>A page in headless Chromium, used as a person would use it.</summary>
internal sealed class Tab
{
    private const int Patience = 120_000;

    private Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = Patience;
        page.PageError += (_, error) => Faults.Enqueue(error.Message);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
    }

    public IPage Page { get; }

    /// <summary>The exceptions that the page's scripts did not catch.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>A browser that can reach nothing but 127.0.0.1.</summary>
    public static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = "/usr/bin/chromium",
        Timeout = Patience,
        DefaultViewport = new() { Width = 1280, Height = 1200 },
        Args =
        [
            // Chromium's sandbox does not start for root, as whom CI runs.
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
        ],
    });

    public static async Task<Tab> OpenAsync(IBrowser browser) => new(await browser.NewPageAsync());

    public async Task ClickAsync(string selector)
    {
        await Page.WaitForSelectorAsync(selector, new() { Visible = true });
        await Page.ClickAsync(selector);
    }

    /// <summary>Replaces the text of some of a form's fields, and presses one of its buttons.</summary>
    public async Task SubmitAsync(string form, string button, params (string Name, string Text)[] fields)
    {
        foreach (var (name, text) in fields)
        {
            var input = await Page.WaitForSelectorAsync($"{form} [name={name}]", new() { Visible = true });
            await input.EvaluateFunctionAsync("input => { input.focus(); input.select(); }");
            await Page.Keyboard.SendCharacterAsync(text);
        }

        await ClickAsync($"{form} button{(button == "" ? "" : $"[value={button}]")}");
    }

    public Task<string> TextAsync(string selector) => Page.EvaluateFunctionAsync<string>(
        "selector => [...document.querySelectorAll(selector)].map(each => each.textContent).join('|')", selector);

    public Task ShowsAsync(string selector, string text) =>
        Eventually.TrueAsync($"\"{text}\" in {selector}", async () => (await TextAsync(selector)).Contains(text));
}
