using System.Text.RegularExpressions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Decode;

/// <summary>What is known of a dialogue that decides how the parameters of its components are read.</summary>
/// <param name="MayBeMap">False if the dialogue belongs to another user of TCAP, such as CAP or INAP.</param>
internal sealed partial record MapSyntax(bool MayBeMap, int? Version = null, ApplicationContext? Context = null)
{
    private const Subsystem Cap = (Subsystem)146;

    // CAP versions 1 and 2 have their contexts under MAP's root, from this arc on.
    private const int FirstCapArc = 50;

    /// <summary>For a message from the middle of a dialogue: each parameter has the form that fits it best.</summary>
    public static MapSyntax Unknown { get; } = new(MayBeMap: true);

    /// <summary>Such as networkLocUp-v3.</summary>
    public string? ContextTitle => Context is null ? null : $"{Context.Name}-v{Version}";

    private static MapSyntax Foreign { get; } = new(MayBeMap: false);

    public static MapSyntax Named(ObjectId context) =>
        context.Contents.Span is [4, 0, 0, 1, 0, < FirstCapArc and var arc, var version]
            ? new MapSyntax(MayBeMap: true, version, ApplicationContexts.Find(arc))
            : Foreign;

    public static MapSyntax Between(SccpPacket packet) =>
        packet.Called.Subsystem == Cap || packet.Calling.Subsystem == Cap ? Foreign : Unknown;

    /// <summary>A MAP dialogue that begins without a context name is of version 1 (TS 29.002 15.2.1).</summary>
    public MapSyntax WithoutContextName() => this with { Version = 1, Context = null };

    public MapParameter Read(ComponentKind kind, int? code, Octets? encoded)
    {
        var forms = MayBeMap && code is { } number ? Forms(kind, number) : [];
        if (encoded is not { } octets)
        {
            return new MapParameter(forms.FirstOrDefault()?.Name, null);
        }

        if (forms is not [var first, ..])
        {
            var reason = MayBeMap ? "the MAP modules have no such code" : "the dialogue is not MAP";
            return new MapParameter(null, octets) { Undecoded = reason };
        }

        // Real stacks send an older form in a newer context, so a form that fails gives way to any that fits.
        var readings = forms.Select(form => Read(form, octets)).ToList();
        if (first.IsExpected && readings[0].IsDecoded)
        {
            return readings[0];
        }

        return readings.Where(reading => reading.IsDecoded).MinBy(Doubts)
            ?? readings.Select(ReadPartly).Where(reading => reading.Value is not null).MinBy(Doubts)
            ?? readings[0] with { IsMalformed = Context is not null && first is { IsExpected: true, Type: not null } };
    }

    private static MapParameter Read(Form form, Octets encoded)
    {
        var unread = new MapParameter(form.Name, encoded) { Type = form.Type };
        try
        {
            return form.Type is null
                ? unread with { Undecoded = $"{form.Name} has no such parameter" }
                : unread with { Value = form.Type.DecodeObject(encoded.Memory) };
        }
        catch (BerException fault)
        {
            return unread with { Undecoded = fault.Message };
        }
    }

    private static MapParameter ReadPartly(MapParameter unread) => unread is { Type: { } type, Encoded: { } encoded }
        ? unread with { Value = PartialRecord.Read(type, encoded.Memory) }
        : unread;

    // Code 46 from a service centre is forwardSM, although the syntax of mo-ForwardSM would take it.
    private static int Doubts(MapParameter reading) =>
        reading.Value is MoForwardSmArg { SmRpOa.ServiceCentreAddressOa: not null }
            ? int.MaxValue
            : AsnValues.Within(reading.Value).Sum(value =>
                (value as AsnRecord)?.Unknown.Count ?? (value as PartialRecord)?.Unknown.Count ?? 0);

    [GeneratedRegex("-?V[12]$")]
    private static partial Regex VersionSuffix();

    /// <summary>The forms of a code: that of the dialogue's version first, then the others from new to old.</summary>
    private List<Form> Forms(ComponentKind kind, int code)
    {
        var forms = kind == ComponentKind.Error
            ? MapErrors.All.Where(error => error.Code == code)
                .Select(error => FormOf(error.Name, error.Versions, error.Parameter))
            : Operations.All.Where(each => each.Code == code).Select(each =>
                FormOf(each.Name, each.Versions, kind == ComponentKind.Invoke ? each.Argument : each.Result));
        return [.. forms.OrderByDescending(form => form.IsExpected).ThenByDescending(form => form.NewestVersion)];
    }

    private Form FormOf(string name, ValueList<int> versions, Parameter parameter) => new(
        VersionSuffix().Replace(name, ""),
        parameter.Type,
        IsExpected: Version is { } version && (versions.Count == 0 || versions.Contains(version)),
        NewestVersion: versions.DefaultIfEmpty().Max());

    private sealed record Form(string Name, AsnType? Type, bool IsExpected, int NewestVersion);
}
