using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>The rows of as many estimators as one chart can tell apart.</summary>
/// <param name="Name">What they have in common, where a study needs several sets.</param>
/// <param name="Rows">Of all cells.</param>
internal sealed record CurveSet(string Name, List<SummaryRow> Rows)
{
    private readonly bool namesLoss = Rows.Select(row => row.Loss).OfType<string>().Distinct().Skip(1).Any();

    /// <summary>In the order in which they stand.</summary>
    public List<string> Estimators { get; } = [.. Rows.Select(Terminology.Estimator).Distinct()];

    /// <summary>
    /// Divides by loss, prior and interval until each set is small enough. The MLE stays in all of them.
    /// </summary>
    public static IEnumerable<CurveSet> Of(List<SummaryRow> rows, Dimensions dimensions) =>
        Divide(new CurveSet("", rows),
            [.. dimensions.All.Where(
                one => one is { Role: Role.Estimator, Name: "loss" or "prior" } or { IsLevel: true })
                .Reverse()]);

    public string Legend(SummaryRow row) => Terminology.Estimator(namesLoss ? row : row with { Loss = null });

    public int Place(SummaryRow row) => Estimators.IndexOf(Terminology.Estimator(row));

    private static IEnumerable<CurveSet> Divide(CurveSet set, List<Dimension> by)
    {
        if (set.Estimators.Count <= Palette.Size)
        {
            return set.Rows.Count > 0 ? [set] : [];
        }

        if (by is not [var first, .. var rest])
        {
            return EvenSpread.Chunks(set.Estimators, Palette.Size).Select(some =>
                set.Part($"{some[0]} to {some[^1]}", row => some.Contains(Terminology.Estimator(row))));
        }

        IEnumerable<CurveSet> parts = !first.VariesIn(set.Rows) ? [set] :
            from one in set.Rows.Where(row => first.Value(row) is not null).DistinctBy(first.Plain)
            let name = Dimensions.Describe([first], one)
            select set.Part(name, row => first.Value(row) is null || first.Plain(row) == first.Plain(one));
        return parts.SelectMany(part => Divide(part, rest));
    }

    private CurveSet Part(string name, Predicate<SummaryRow> keep) =>
        new(Name.Length > 0 ? $"{Name}, {name}" : name, Rows.FindAll(keep));
}
