using Microsoft.AspNetCore.Http;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>The refusals that several subscriber routes give. None quotes its input, which may be a key.</summary>
internal static class Problems
{
    public static AdminException Bad(string field, string cause) =>
        new(StatusCodes.Status400BadRequest, $"{field} {cause}", field);

    public static AdminException NotUnicode() =>
        new(StatusCodes.Status400BadRequest, "the body has a string that is not Unicode text");

    public static AdminException Unknown(Imsi imsi) =>
        new(StatusCodes.Status404NotFound, $"there is no subscriber with IMSI {imsi}", "imsi");

    public static AdminException MsisdnTaken(Msisdn msisdn, Imsi owner) => new(
        StatusCodes.Status409Conflict,
        $"msisdn {msisdn} belongs to IMSI {owner}; take it from that subscriber first, or choose another",
        "msisdn");
}
