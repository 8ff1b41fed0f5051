using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Plots;

namespace SimFarm.SimRunner.Reports.StudyReport;

/// <summary>Gives each estimator one style for the whole report, which no other has in the same chart.</summary>
internal sealed class SeriesStyles
{
    private readonly Dictionary<string, int> styles = [];

    public SeriesStyles(IReadOnlyList<SummaryRow> rows, Dimensions dimensions)
    {
        Sets = [.. rows.GroupBy(row => row.Interval is not null).OrderBy(kind => kind.Key)
            .SelectMany(kind => CurveSet.Of([.. kind], dimensions))];
        var together = Sets.SelectMany(set => set.Estimators, (set, name) => (name, set.Estimators))
            .ToLookup(pair => pair.name, pair => pair.Estimators);
        Dictionary<(string, string?), int> ofMethod = [];
        List<SummaryRow> estimators = [.. rows.DistinctBy(row => (row.Label with { Target = "" }, row.Level))];

        // The first interval of each method chooses before the others, so that it can look like its point estimate.
        var firsts = estimators.Where(row => row.Interval is not null).DistinctBy(row => (row.Method, row.Prior));
        foreach (SummaryRow row in estimators.Where(row => row.Interval is null).Concat(firsts).Concat(estimators)
            .DistinctBy(Terminology.Estimator))
        {
            string name = Terminology.Estimator(row);
            var taken = together[name].SelectMany(set => set).Select(other => styles.GetValueOrDefault(other, -1))
                .ToHashSet();
            styles[name] = Enumerable.Range(0, taken.Count + Palette.Size)
                .Prepend(ofMethod.GetValueOrDefault((row.Method, row.Prior))).First(style => !taken.Contains(style));
            ofMethod.TryAdd((row.Method, row.Prior), styles[name]);
        }
    }

    /// <summary>Those of the point estimates, and then those of the intervals.</summary>
    public IReadOnlyList<CurveSet> Sets { get; }

    public int Of(SummaryRow row) => styles[Terminology.Estimator(row)];
}
