using System.Globalization;

namespace SimFarm.SimRunner.Cluster;

/// <summary>What the comments at the end of a job's script say about it.</summary>
/// <param name="Remote">As in <see cref="SlurmClient"/>.</param>
/// <param name="FirstShard">The shard of an array's task 0.</param>
internal sealed record JobRecord(string FileName, string Cluster, string? Remote, string User, int FirstShard)
{
    public string Comments =>
        $"# cluster: {Cluster}\n# reached-as: {Remote}\n# user: {User}\n# first-shard: {FirstShard}\n";

    public static JobRecord Read(string script)
    {
        var lines = File.ReadAllLines(script);
        string Value(string name) =>
            lines.LastOrDefault(line => line.StartsWith($"# {name}: ", StringComparison.Ordinal))?.Split(": ", 2)[1]
            ?? "";

        return new JobRecord(
            Path.GetFileName(script),
            Value("cluster"),
            Value("reached-as") is { Length: > 0 } remote ? remote : null,
            Value("user"),
            int.TryParse(Value("first-shard"), CultureInfo.InvariantCulture, out var shard) ? shard : 0);
    }
}
