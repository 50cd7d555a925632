using System.Net;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Wireshark, which was made from the published modules, reads what ours encode.</summary>
public class TsharkTests
{
    private const int SamplesPerForm = 6;
    private const int LongestParameter = 3500;

    private readonly Random random = new(1);

    [Test]
    public async Task Tshark_reads_every_operation_and_error_in_every_version_without_complaint()
    {
        List<Sample> samples = [.. Samples()];
        using var folder = new TemporaryFolder();
        Write(folder["values.pcap"], samples);

        string[] complaints = await Tshark.ComplaintsAsync(folder["values.pcap"]);
        string[][] codes = await Tshark.FieldsAsync(folder["values.pcap"], "gsm_map", "gsm_old.localValue");

        Assert.That(complaints, Is.Empty);
        Assert.That(codes.Select(row => row[0]), Is.EqualTo(samples.Select(sample => $"{sample.Code}")));
    }

    private static void Write(string path, List<Sample> samples)
    {
        using var capture = new PcapWriter(path);
        var hlr = SccpAddress.E164("9990001", Subsystem.Hlr);
        var vlr = SccpAddress.E164("9990002", Subsystem.Vlr);
        foreach ((int index, Sample sample) in samples.Index())
        {
            byte[] tcap = Ber.Encode(Wrap(sample, transaction: Octets.FromHex($"{index:x8}")));
            byte[] sccp = new SccpPacket(SccpMessageType.Ludt, hlr, vlr, tcap).Encode();
            var data = new ProtocolData(new PointCode(2), new PointCode(1), sccp);
            capture.Write(
                DateTimeOffset.UnixEpoch.AddSeconds(index),
                new IPEndPoint(IPAddress.Loopback, 2906),
                new IPEndPoint(IPAddress.Loopback, 2905),
                stream: 1,
                M3uaMessage.Of(M3uaType.Data, data.ToParameter()).Encode());
        }
    }

    /// <summary>An invoke goes in a Begin and an answer in an End. Version 1 has no dialogue portion.</summary>
    private static TcMessage Wrap(Sample sample, Octets transaction)
    {
        var name = ObjectId.Parse($"0.4.0.0.1.0.{sample.Context.Arc}.{sample.Version}");
        var pdu = sample.Component.Invoke is not null
            ? new DialoguePdu { DialogueRequest = new() { ApplicationContextName = name } }
            : new DialoguePdu
            {
                DialogueResponse = new()
                {
                    ApplicationContextName = name,
                    Result = AssociateResult.Accepted,
                    ResultSourceDiagnostic = new() { DialogueServiceUser = UserDiagnostic.Null },
                },
            };
        var external = new External
        {
            DirectReference = ObjectId.Parse("0.0.17.773.1.1.1"),
            Encoding = new() { SingleAsn1Type = new Octets(Ber.Encode(pdu)) },
        };
        Octets? portion = sample.Version == 1 ? default(Octets?) : new Octets(Ber.Encode(external));
        ValueList<Octets> components = [new Octets(Ber.Encode(sample.Component))];
        return sample.Component.Invoke is not null
            ? new() { Begin = new() { Otid = transaction, DialoguePortion = portion, Components = components } }
            : new() { End = new() { Dtid = transaction, DialoguePortion = portion, Components = components } };
    }

    private IEnumerable<Sample> Samples() =>
        from context in ApplicationContexts.All
        from version in context.Versions
        from operation in context.InitiatorOperations(version).Union(context.ResponderOperations(version))
        from step in Enumerable.Range(0, SamplesPerForm)
        from each in Components(operation, version, density: step / (SamplesPerForm - 1.0))
        select new Sample(context, version, each.Code, each.Component);

    private IEnumerable<(int Code, Component Component)> Components(Operation operation, int version, double density)
    {
        var code = new Code { LocalValue = operation.Code };
        var invoke = new Invoke { InvokeId = 1, OperationCode = code, Parameter = Encode(operation.Argument, density) };
        yield return (operation.Code, new Component { Invoke = invoke });

        if (Encode(operation.Result, density) is Octets result)
        {
            var answer = new ReturnResult { InvokeId = 1, Result = new() { OperationCode = code, Parameter = result } };
            yield return (operation.Code, new Component { ReturnResultLast = answer });
        }

        foreach (MapError error in operation.Errors.Select(each => MapErrors.Find(each.Code, version)!))
        {
            var answer = new ReturnError
            {
                InvokeId = 1,
                ErrorCode = new() { LocalValue = error.Code },
                Parameter = Encode(error.Parameter, density),
            };
            yield return (error.Code, new Component { ReturnError = answer });
        }
    }

    /// <summary>A sample that fits one SCCP message: the fullest that does, up to the density.</summary>
    private Octets? Encode(Parameter parameter, double density)
    {
        if (parameter.Type is null || TsharkGaps.ErrorForms.Any(error => error.Parameter == parameter))
        {
            return null;
        }

        var sampler = new ValueSampler(random, density)
        {
            Fixed = PlausibleContents.Find,
            Never = TsharkGaps.UnreadIn(parameter),
            Always = TsharkGaps.Demanded,
        };
        byte[] encoded = parameter.EncodeObject(sampler.Next(parameter.Type));
        return encoded.Length <= LongestParameter ? new Octets(encoded) : Encode(parameter, density * 0.9);
    }

    private sealed record Sample(ApplicationContext Context, int Version, int Code, Component Component);
}
