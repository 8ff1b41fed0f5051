using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace SimFarm.Scenarios.Tests.Pins;

/// <summary>
/// Lines of a name and a digest. With SIMFARM_PIN=1 a name that the file lacks is added to it. Nothing here ever
/// replaces a digest.
/// </summary>
internal sealed class PinFile(string fileName, [CallerFilePath] string beside = "")
{
    private readonly string path = Path.Combine(Path.GetDirectoryName(beside), fileName);

    public void Check(IEnumerable<(string Name, string Content)> items)
    {
        Dictionary<string, string> pinned = (File.Exists(path) ? File.ReadAllLines(path) : [])
            .Select(line => line.Split('\t')).ToDictionary(fields => fields[0], fields => fields[1]);
        List<string> faults = [];
        foreach ((string name, string content) in items)
        {
            string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)))[..16];
            if (pinned.TryGetValue(name, out string known))
            {
                faults.AddRange(known == digest ? [] : [$"{name} has changed"]);
            }
            else if (Environment.GetEnvironmentVariable("SIMFARM_PIN") == "1")
            {
                File.AppendAllText(path, $"{name}\t{digest}\n");
            }
            else
            {
                faults.Add($"{name} is not pinned yet; run the test with SIMFARM_PIN=1");
            }
        }

        Assert.True(faults.Count == 0, $"{fileName}:\n{string.Join('\n', faults)}");
    }
}
