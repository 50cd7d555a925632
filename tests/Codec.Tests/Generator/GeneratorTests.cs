using SuperChargerMap.Asn1Gen;
using SuperChargerMap.Asn1Gen.CSharp;
using SuperChargerMap.Asn1Gen.Notation;

namespace SuperChargerMap.Codec.Tests;

public class GeneratorTests
{
    [TestCase("VLR-Capability", "VlrCapability")]
    [TestCase("superChargerSupportedInHLR", "SuperChargerSupportedInHlr")]
    [TestCase("Ext-SS-Info", "ExtSsInfo")]
    [TestCase("GPRSSubscriptionData", "GprsSubscriptionData")]
    [TestCase("offeredCamel4CSIs", "OfferedCamel4Csis")]
    [TestCase("forwardSMV2", "ForwardSmV2")]
    [TestCase("T-CSI", "TCsi")]
    public void A_name_loses_its_hyphens_and_its_runs_of_capitals(string name, string folded) =>
        Assert.That(Names.Pascal(name), Is.EqualTo(folded));

    [TestCase("a INTEGER (0..4294967295)", "public required long A ")]
    [TestCase("a NULL OPTIONAL", "public bool A ")]
    [TestCase("a BOOLEAN DEFAULT TRUE", "public bool? A ")]
    [TestCase("a SEQUENCE (SIZE (1..max)) OF SEQUENCE { }", "public required ValueList<TAItem> A ")]
    [TestCase("a SEQUENCE SIZE (1..max) OF NULL", "Asn.ListOf(Asn.Null).As(\"SEQUENCE OF\", 1, 7)")]
    [TestCase("t NumericString, unknown NULL", "public required string TValue ")]
    [TestCase("a [PRIVATE 1000] INTEGER", "Asn.Integer.Implicit(1000, TagClass.Private)")]
    [TestCase("a [1] EXPLICIT INTEGER", "Asn.Integer.Explicit(1)")]
    [TestCase("a [1] CHOICE { b NULL }", "Asn.Of<TA>().Explicit(1)")]
    [TestCase("a -- ends here -- [2] /* and\n here */ ANY", "Asn.Any.Explicit(2)")]
    [TestCase("a BIT STRING { first (0), last (9) }", "public const int Last = 9;")]
    public void A_field_becomes_the_expected_code(string field, string code) =>
        Assert.That(Generate($"max INTEGER ::= 7  T ::= SEQUENCE {{ {field} }}"), Does.Contain(code));

    [Test]
    public void Tags_are_explicit_in_a_module_that_does_not_say_otherwise()
    {
        var files = Generator.Generate([("m.asn", "M DEFINITIONS ::= BEGIN T ::= SEQUENCE { a [1] NULL } END")]);

        Assert.That(files[0].Code, Does.Contain("Asn.Null.Explicit(1)"));
    }

    [TestCase("T ::= SEQUENCE { a NULL\n b NULL }", 3, "expected ',' or '}', but found 'b'")]
    [TestCase("T ::= SEQUENCE {\n\n a Missing }", 4, "no module defines the type Missing")]
    [TestCase("T ::= NULL\nT ::= NULL", 3, "the name T is already used at m.asn(2)")]
    [TestCase("A-B ::= SEQUENCE { }\nA-b ::= SEQUENCE { }", 3, "the C# name AB is already used at m.asn(2)")]
    [TestCase("T ::= ENUMERATED { a (1),\n b (1) }", 3, "the number 1 is already used at m.asn(2)")]
    [TestCase("A ::= SEQUENCE { b B }\nB ::= SEQUENCE OF A", 2, "a type may not contain itself: A -> B -> A")]
    [TestCase("T ::= SEQUENCE { a NULL OPTIONAL,\n b NULL }", 3, "a and b of T cannot be told apart: tag one of them")]
    [TestCase("T ::= CHOICE { a [1] NULL,\n b ANY }", 3, "a and b of T cannot be told apart: tag one of them")]
    [TestCase("T ::= INTEGER (5..1)", 2, "5..1 is empty")]
    [TestCase("T ::= INTEGER (1..most)", 2, "no module defines the value most")]
    [TestCase("T ::= SET OF NULL", 2, "SET is not supported; docs/codec.md lists the types that are")]
    [TestCase("T ::= NULL @", 2, "'@' has no meaning here")]
    [TestCase("o OPERATION ::= { TIMER x }", 2, "expected s, m, ml or l, but found 'x'")]
    [TestCase("o OPERATION ::= { ERRORS {e} TIMER s VERSIONS {1} CODE local:1 }", 2, "no module defines the error e")]
    [TestCase("c APPLICATION-CONTEXT ::= { ARC 1 VERSIONS {1} INITIATOR {o} }", 2, "no module defines the operation o")]
    public void A_fault_is_reported_with_its_file_line_and_cause(string body, int line, string cause) => Assert.That(
        () => Generate(body),
        Throws.TypeOf<NotationException>().With.Message.EqualTo($"m.asn({line}): error ASN1: {cause}"));

    [Test]
    public void Two_operations_cannot_share_a_code_in_one_version_of_a_context() => Assert.That(
        () => Generate("""
            a OPERATION ::= { TIMER s VERSIONS {1 | 2} CODE local:9 }
            b OPERATION ::= { TIMER s VERSIONS {2 | 3} CODE local:9 }
            c APPLICATION-CONTEXT ::= { ARC 1 VERSIONS {1 | 2 | 3} INITIATOR { a | b } }
            """),
        Throws.TypeOf<NotationException>().With.Message.Contains("the code 9 in version 2 of c is already used"));

    [Test]
    public void A_module_cut_short_anywhere_gets_a_message_and_not_a_crash()
    {
        const string Module = """
            M DEFINITIONS IMPLICIT TAGS ::= BEGIN IMPORTS X FROM Y;
            T ::= [3] SEQUENCE { a INTEGER (1..2) DEFAULT 1, ..., b [1] BIT STRING { c (0) } OPTIONAL }
            o OPERATION ::= { ARGUMENT T RETURN RESULT TRUE TIMER s VERSIONS {1} CODE local:1 } END
            """;

        for (int length = 1; length < Module.Length; length++)
        {
            Assert.That(() => Generator.Generate([("m.asn", Module[..length])]), Throws.TypeOf<NotationException>());
        }
    }

    private static string Generate(string body) =>
        Generator.Generate([("m.asn", $"M DEFINITIONS IMPLICIT TAGS ::= BEGIN\n{body}\nEND")])[0].Code;
}
