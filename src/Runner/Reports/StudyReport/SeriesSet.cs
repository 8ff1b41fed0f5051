using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The rows of as many estimators as one chart can tell apart.</summary>
/// <param name="Name">What they have in common, where a study needs several sets.</param>
/// <param name="Rows">Of all cells.</param>
internal sealed record SeriesSet(string Name, List<SummaryRow> Rows)
{
    private readonly bool namesLoss = Rows.Select(row => row.Loss).OfType<string>().Distinct().Skip(1).Any();

    /// <summary>In the order of their colours.</summary>
    public List<string> Estimators { get; } = [.. Rows.Select(Jargon.Estimator).Distinct()];

    /// <summary>Divides by loss, prior and interval until each set is small enough. The MLE stays in all of them.</summary>
    public static IEnumerable<SeriesSet> Of(List<SummaryRow> rows, Dimensions dimensions) =>
        Divide(new SeriesSet("", rows),
            [.. dimensions.All.Where(one => one is { Role: Role.Estimator, Name: "loss" or "prior" }).Reverse()]);

    public string Legend(SummaryRow row) => Jargon.Estimator(namesLoss ? row : row with { Loss = null });

    public int Colour(SummaryRow row) => Estimators.IndexOf(Jargon.Estimator(row));

    private static IEnumerable<SeriesSet> Divide(SeriesSet set, List<Dimension> by)
    {
        if (set.Estimators.Count <= Palette.Size)
        {
            return set.Rows.Count > 0 ? [set] : [];
        }

        if (by is not [var first, .. var rest])
        {
            return Evenly.Chunks(set.Estimators, Palette.Size).Select(some =>
                set.Part($"{some[0]} to {some[^1]}", row => some.Contains(Jargon.Estimator(row))));
        }

        IEnumerable<SeriesSet> parts = !first.VariesIn(set.Rows) ? [set] :
            from one in set.Rows.Where(row => first.Value(row) is not null).DistinctBy(first.Plain)
            let name = Dimensions.Describe([first], one)
            select set.Part(name, row => first.Value(row) is null || first.Plain(row) == first.Plain(one));
        return parts.SelectMany(part => Divide(part, rest));
    }

    private SeriesSet Part(string name, Predicate<SummaryRow> keep) =>
        new(Name.Length > 0 ? $"{Name}, {name}" : name, Rows.FindAll(keep));
}
