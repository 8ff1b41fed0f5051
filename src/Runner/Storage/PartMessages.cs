using System.Globalization;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.SimRunner.Storage;

/// <summary>
/// The messages of scripts in a part file's metadata: a line for each, with its reason's code and text.
/// </summary>
internal static class PartMessages
{
    private const string Key = "simfarm.messages";

    public static void Write(IEnumerable<Block> blocks, Dictionary<string, string> metadata)
    {
        Reason[] reasons = [.. blocks.SelectMany(block => block.Columns).SelectMany(column => column.Reasons ?? [])
            .Where(reason => reason.Cause == Cause.Message).Distinct()];
        if (reasons.Length > 0)
        {
            metadata[Key] = string.Join('\n', reasons.Select(reason => $"{reason.Code} {Messages.TextOf(reason)}"));
        }
    }

    public static void Read(IReadOnlyDictionary<string, string> metadata)
    {
        foreach (string line in metadata.GetValueOrDefault(Key)?.Split('\n') ?? [])
        {
            string[] parts = line.Split(' ', 2);
            Messages.Learn(new(uint.Parse(parts[0], CultureInfo.InvariantCulture)), parts[1]);
        }
    }
}
