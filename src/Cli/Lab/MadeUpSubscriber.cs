using System.Security.Cryptography;
using System.Text;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>A subscriber of the lab's own. Its keys follow from its IMSI, and so are no secret.</summary>
internal sealed record MadeUpSubscriber(Imsi Imsi, Msisdn Msisdn)
{
    private const int KeyLength = 16;

    public string K => Key(..KeyLength);

    public string Opc => Key(KeyLength..);

    public Task ProvisionAsync(LabNetwork network) => network.SendAsync(
        network.Plan.Hlr,
        HttpMethod.Put,
        $"/v1/subscribers/{Imsi}",
        new { msisdn = $"{Msisdn}", apns = (string[])["internet"], k = K, opc = Opc });

    private string Key(Range part) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes($"{Imsi}"))[part]);
}
