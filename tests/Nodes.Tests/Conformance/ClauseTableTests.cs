using System.Text.RegularExpressions;
using SuperChargerMap.Conformance;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Conformance;

/// <summary>The table of docs/conformance.md names what exists, and every case.</summary>
public partial class ClauseTableTests
{
    private const int Procedures = 3;
    private const int Evidence = 4;

    private static readonly string[][] Rows =
    [
        .. File.ReadLines(Path.Combine(Checkout.Root, "docs", "conformance.md"))
            .SkipWhile(line => !line.StartsWith("| Clause |", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
            .Skip(2)
            .Select(line => line.Split('|')),
    ];

    [Test]
    public void Every_row_names_a_procedure_and_a_case_or_a_test() => Assert.That(
        Rows.Select(row => Name().IsMatch(row[Procedures]) && Name().IsMatch(row[Evidence])),
        Is.Not.Empty.And.All.True);

    [Test]
    public void The_table_has_every_case_and_no_other()
    {
        var named = NamesIn(Evidence).Where(name => name.Contains('/')).SelectMany(name =>
            name.Split('/') is ["serving", var rest] ? new[] { $"vlr/{rest}", $"sgsn/{rest}" } : [name]);

        var cases = Suite.All.SelectMany(suite => suite.Cases.Select(each => $"{suite.Name}/{each.Name}"));
        Assert.That(named.Distinct(), Is.EquivalentTo(cases.Distinct()));
    }

    [Test]
    public void Every_test_that_it_names_exists()
    {
        var tests = from type in typeof(ClauseTableTests).Assembly.GetTypes()
                    from method in type.GetMethods()
                    where method.IsDefined(typeof(NUnit.Framework.Interfaces.ITestBuilder), inherit: false)
                        || method.IsDefined(typeof(TestAttribute), inherit: false)
                    select $"{type.Name}.{method.Name}";

        Assert.That(NamesIn(Evidence).Where(name => !name.Contains('/')).Except(tests), Is.Empty);
    }

    [Test]
    public void Every_procedure_that_it_names_is_in_the_nodes()
    {
        var tester = Path.Combine(Checkout.Root, "src", "Conformance");
        var words = Directory.EnumerateFiles(Path.Combine(Checkout.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.StartsWith(tester, StringComparison.Ordinal))
            .SelectMany(file => Word().Matches(File.ReadAllText(file)).Select(word => word.Value));

        Assert.That(NamesIn(Procedures).Except(words), Is.Empty);
    }

    private static IEnumerable<string> NamesIn(int column) =>
        Rows.SelectMany(row => Name().Matches(row[column]).Select(name => name.Groups[1].Value));

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Name();

    [GeneratedRegex(@"\b[A-Z]\w+")]
    private static partial Regex Word();
}
