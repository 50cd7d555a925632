using SuperChargerMap.Asn1Gen;
using SuperChargerMap.Asn1Gen.Notation;

if (args is not [string folder, _, ..])
{
    Console.Error.WriteLine("usage: Asn1Gen OUTPUT-FOLDER MODULE.asn...");
    return 2;
}

try
{
    var files = Generator.Generate(args[1..].Order().Select(path => (path, File.ReadAllText(path))));
    Directory.CreateDirectory(folder);
    Array.ForEach(Directory.GetFiles(folder, "*.g.cs"), File.Delete);
    foreach ((string name, string code) in files)
    {
        File.WriteAllText(Path.Combine(folder, name), code);
    }

    return 0;
}
catch (Exception e) when (e is NotationException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(e.Message);
    return 1;
}
