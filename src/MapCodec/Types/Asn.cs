using System.Formats.Asn1;

namespace SuperChargerMap.MapCodec;

/// <summary>The vocabulary in which generated code describes its types.</summary>
internal static class Asn
{
    public static readonly AsnType<bool> Null = new NullType();
    public static readonly AsnType<bool> Boolean = new BooleanType();
    public static readonly AsnType<int> Integer = new IntegerType<int>();
    public static readonly AsnType<long> LongInteger = new IntegerType<long>();
    public static readonly AsnType<Octets> OctetString = new OctetsType();
    public static readonly AsnType<BitString> BitString = new BitStringType();
    public static readonly AsnType<ObjectId> ObjectIdentifier = new ObjectIdType();
    public static readonly AsnType<Octets> Any = new AnyType();
    public static readonly AsnType<ValueList<Octets>> ListOfAny = new OpenListType();

    public static readonly AsnType<Octets> TbcdString = new TbcdType();
    public static readonly AsnType<Imsi> Imsi = new ImsiType();
    public static readonly AsnType<Tmsi> Tmsi = new TmsiType();
    public static readonly AsnType<AgeIndicator> AgeIndicator = new AgeIndicatorType();
    public static readonly AsnType<AddressString> AddressString = new AddressType();

    public static AsnType<T> Of<T>()
        where T : IAsnRecord<T> => T.Syntax;

    public static AsnType<ValueList<T>> ListOf<T>(AsnType<T> item) => new ListType<T>(item);

    public static AsnType<string> Text(string name, UniversalTagNumber number) => new TextType(name, number);

    public static AsnField Required(string name, AsnType type) => new(name, type, IsOptional: false);

    public static AsnField Optional(string name, AsnType type) => new(name, type, IsOptional: true);
}
