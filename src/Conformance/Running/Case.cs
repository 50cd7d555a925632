using System.Reflection;
using System.Text.Json;

namespace SuperChargerMap.Conformance.Running;

/// <summary>One story in one domain.</summary>
/// <param name="Name">Its method's name in kebab case.</param>
/// <param name="Domain">"cs" or "ps", in a suite that has both.</param>
internal sealed record Case(
    string Clause, string Name, string? Domain, string Title, Func<Tester, Scene> Stage, Func<Scene, Task> Play)
{
    /// <summary>Unique in a suite, and fit for a file name: "4.1.1-first-visit-cs".</summary>
    public string Id => Domain is null ? $"{Clause}-{Name}" : $"{Clause}-{Name}-{Domain}";

    /// <summary>Who asks for the behaviour.</summary>
    public string Source => Clause switch
    {
        ['9', ..] => "TS 23.078",
        ['7', ..] => "TS 23.119",
        ['1' or '2', >= '0' and <= '9', ..] => "TS 29.120",
        [>= '0' and <= '8', ..] => "TS 23.116",
        _ => "ours",
    };

    /// <summary>The cases that a scene can play, in the order of their clauses.</summary>
    /// <param name="stage">Makes the scene, and is told whether it is for the packet domain.</param>
    public static IReadOnlyList<Case> Find<TScene>(Domains domains, Func<Tester, bool, TScene> stage)
        where TScene : Scene =>
    [
        .. (from type in typeof(Case).Assembly.GetTypes()
            from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
            let mark = method.GetCustomAttribute<CaseAttribute>()
            where mark is not null && method.GetParameters()[0].ParameterType.IsAssignableFrom(typeof(TScene))
            from packet in (bool[])[false, true]
            where (mark.In & domains).HasFlag(packet ? Domains.Ps : Domains.Cs)
            select new Case(
                packet ? mark.PsClause ?? mark.Clause : mark.Clause,
                JsonNamingPolicy.KebabCaseLower.ConvertName(method.Name[..^"Async".Length]),
                domains == Domains.Both ? (packet ? "ps" : "cs") : null,
                mark.Title,
                tester => stage(tester, packet),
                scene => method.CreateDelegate<Func<TScene, Task>>()((TScene)scene)))
            .OrderBy(each => each.Id, StringComparer.Ordinal),
    ];

    /// <summary>Whether a word is this case's id or name, its clause or one above that, or "rule" for ours.</summary>
    public bool IsNamedBy(string word) =>
        word == Id || word == Name || word == $"{Clause}-{Name}" || word == Clause.TrimEnd("0123456789".ToCharArray())
        || $"{Clause}.".StartsWith($"{word}.", StringComparison.Ordinal);
}
