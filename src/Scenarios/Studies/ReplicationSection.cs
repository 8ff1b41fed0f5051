using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Reads `replications`: a number, or a range with the precision at which to stop.</summary>
internal static class ReplicationSection
{
    public static readonly IReadOnlyList<string> RangeKeys = ["min", "max", "mcse"];

    private const long Default = 1000;
    private const long DefaultMaximum = 100_000;

    public static Replications Exactly(long count) => count is >= 1 and <= Limits.Replications
        ? new Replications(count, count, new Dictionary<string, double>())
        : throw new InputException(
            $"The replications must number from 1 to the limit of {Limits.Replications:N0}, not {count}.");

    public static Replications Read(Node? node, bool hasIntervals)
    {
        if (node is not MapNode)
        {
            return Exactly(Count(node, "the number of replications") ?? Default);
        }

        Fields range = Fields.Of(node, RangeKeys, "'replications'");
        var counts = ((string[])["min", "max"]).ReadEach(key => Count(range[key], $"'{key}'"));
        long? givenMinimum = counts[0];
        long maximum = counts[1] ?? Math.Max(DefaultMaximum, givenMinimum ?? 0);
        long minimum = givenMinimum ?? Math.Min(Default, maximum);
        return minimum <= maximum
            ? new Replications(minimum, maximum, ReadPrecision(range.Require("mcse", "{cp: 0.002}"), hasIntervals))
            : throw node.Error($"'min' ({minimum}) is greater than 'max' ({maximum}).");
    }

    private static long? Count(Node? node, string what) => (long?)node?.AsWhole(what, 1, Limits.Replications);

    private static Dictionary<string, double> ReadPrecision(Node node, bool hasIntervals)
    {
        var precision = new Dictionary<string, double>();
        foreach ((ScalarNode key, Node target) in node.AsMap("'mcse'").Entries)
        {
            string measure = MeasureSection.ReadOne(key, hasIntervals).Name;
            double value = target.AsNumber($"the mcse of {measure}") is > 0 and double positive
                ? positive
                : throw target.Error($"the mcse of {measure} must be positive.");
            if (!precision.TryAdd(measure, value))
            {
                throw key.Error($"'{measure}' is given twice.");
            }
        }

        return precision.Count > 0 ? precision : throw node.Error("'mcse' needs a measure, such as {cp: 0.002}.");
    }
}
