using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>A parameter (RFC 4666 3.2), whether or not its tag is known. The value is without padding.</summary>
public readonly record struct M3uaParameter(M3uaTag Tag, ReadOnlyMemory<byte> Value)
{
    internal const int HeaderLength = 4;

    /// <summary>Whether the value is one or more 32-bit numbers.</summary>
    public bool IsNumeric => IsList || Tag is M3uaTag.TrafficModeType or M3uaTag.ErrorCode or M3uaTag.Status
        or M3uaTag.AspIdentifier or M3uaTag.CorrelationId or M3uaTag.NetworkAppearance or M3uaTag.UserCause
        or M3uaTag.CongestionIndications or M3uaTag.ConcernedDestination or M3uaTag.LocalRoutingKeyIdentifier
        or M3uaTag.DestinationPointCode or M3uaTag.RegistrationStatus or M3uaTag.DeregistrationStatus;

    /// <summary>Whether the value is made of further parameters.</summary>
    public bool IsNested => Tag is M3uaTag.RoutingKey or M3uaTag.RegistrationResult or M3uaTag.DeregistrationResult;

    /// <summary>The first number of a numeric parameter.</summary>
    public uint Number => BinaryPrimitives.ReadUInt32BigEndian(Value.Span);

    private bool IsList =>
        Tag is M3uaTag.RoutingContext or M3uaTag.AffectedPointCode or M3uaTag.OriginatingPointCodeList;

    private bool HasValidLength => Tag switch
    {
        M3uaTag.ProtocolData => Value.Length >= ProtocolData.LabelLength,
        _ when IsList => Value.Length > 0 && Value.Length % sizeof(uint) == 0,
        _ => !IsNumeric || Value.Length == sizeof(uint),
    };

    public static M3uaParameter Of(M3uaTag tag, params ReadOnlySpan<uint> numbers)
    {
        var value = new byte[numbers.Length * sizeof(uint)];
        for (var i = 0; i < numbers.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(value.AsSpan(i * sizeof(uint)), numbers[i]);
        }

        return new M3uaParameter(tag, value);
    }

    public static M3uaParameter Nest(M3uaTag tag, params ReadOnlySpan<M3uaParameter?> parts)
    {
        var present = Present(parts);
        var value = new byte[LengthOf(present)];
        var writer = new M3uaWriter(value);
        writer.Write(present);
        return new M3uaParameter(tag, value);
    }

    public uint[] Numbers()
    {
        var numbers = new uint[Value.Length / sizeof(uint)];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = BinaryPrimitives.ReadUInt32BigEndian(Value.Span[(i * sizeof(uint))..]);
        }

        return numbers;
    }

    /// <summary>The parameters inside a nested one.</summary>
    /// <exception cref="M3uaException">One of them has a wrong length.</exception>
    public IReadOnlyList<M3uaParameter> Parts() => DecodeAll(Value);

    internal static M3uaParameter? IfSet(M3uaTag tag, uint? number) => number is { } value ? Of(tag, value) : null;

    internal static int Padded(int length) => (length + 3) & ~3;

    internal static int LengthOf(IEnumerable<M3uaParameter> parameters) =>
        parameters.Sum(parameter => HeaderLength + Padded(parameter.Value.Length));

    internal static M3uaParameter[] Present(ReadOnlySpan<M3uaParameter?> parameters) =>
        [.. parameters.ToArray().OfType<M3uaParameter>()];

    internal static M3uaParameter? Find(IReadOnlyList<M3uaParameter> parameters, M3uaTag tag)
    {
        for (var i = 0; i < parameters.Count; i++)
        {
            if (parameters[i].Tag == tag)
            {
                return parameters[i];
            }
        }

        return null;
    }

    internal static List<M3uaParameter> DecodeAll(ReadOnlyMemory<byte> rest)
    {
        // Room for what DATA has: a routing context and the protocol data.
        var parameters = new List<M3uaParameter>(2);
        while (!rest.IsEmpty)
        {
            var length = rest.Length < HeaderLength ? 0 : BinaryPrimitives.ReadUInt16BigEndian(rest.Span[2..]);
            if (length < HeaderLength || length > rest.Length)
            {
                throw new M3uaException(
                    M3uaError.ParameterFieldError,
                    $"a parameter has the length {length} where {rest.Length} octets remain");
            }

            var tag = (M3uaTag)BinaryPrimitives.ReadUInt16BigEndian(rest.Span);
            var parameter = new M3uaParameter(tag, rest[HeaderLength..length]);
            if (!parameter.HasValidLength)
            {
                throw new M3uaException(
                    M3uaError.ParameterFieldError,
                    $"the parameter {tag} cannot have {parameter.Value.Length} octets");
            }

            parameters.Add(parameter);
            rest = rest[Math.Min(rest.Length, Padded(length))..];
        }

        return parameters;
    }
}
