using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Hlr.SupplementaryServices;

/// <summary>The HLR's own USSD applications (TS 23.090 clause 6). MAP and GSUP carry the same argument.</summary>
internal sealed class Ussd(HomeSide<Subscriber> home)
{
    /// <exception cref="MapErrorException">The subscriber, the alphabet or the code is unknown.</exception>
    public async Task<UssdRes> AnswerAsync(Imsi imsi, UssdArg request)
    {
        var subscriber = ServedSubscriber.Known(await home.FindAsync(imsi));
        var dialled = request.UssdDataCodingScheme.Span is [var dialledScheme]
            ? MessageText.OfUssd(dialledScheme, request.UssdString.Span)
            : null;
        var (scheme, text) = MessageText.ToUssd(dialled switch
        {
            null => throw new MapErrorException(MapErrors.UnknownAlphabet),
            "*#100#" => subscriber.Msisdn is { } msisdn ? $"Your extension is {msisdn}" : "You have no MSISDN",
            "*#101#" => $"Your IMSI is {subscriber.Imsi}",
            _ => throw new MapErrorException(MapErrors.UnexpectedDataValue),
        });
        return new UssdRes { UssdDataCodingScheme = scheme, UssdString = text };
    }
}
