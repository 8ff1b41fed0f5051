using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Efficiencies relative to an estimator that is chosen after the run.</summary>
internal static class Efficiencies
{
    private const string Option = "--reference";

    /// <summary>In a summary, the reference is the estimator whose efficiency is 1 without any error.</summary>
    public static string? ReferenceIn(IEnumerable<SummaryRow> rows) => rows
        .Where(row => Measure.Efficiency.Of(row) is not null).GroupBy(Terminology.Estimator)
        .FirstOrDefault(own => own.All(row => Measure.Efficiency.Of(row) is { Value: 1, Mcse: 0 or null }))?.Key;

    /// <param name="typed">The reference. Without one, it is the study's own, or else the first estimator.</param>
    public static Findings WithEfficiencies(this Findings findings, string? typed)
    {
        if (typed is null && findings.Reference is not null)
        {
            return findings;
        }

        var replicates = findings.Replicates ?? throw new InputException(
            "A relative efficiency pairs the replications of two estimators. That needs a finished study with its "
            + "stored replications or, for another program's estimates, --id.");
        List<SummaryRow> points = [.. findings.Rows.Where(Measure.Efficiency.AppliesTo)];
        SummaryRow chosen = Choose([.. points.DistinctBy(Terminology.Estimator)], typed);
        var references = points.Where(row => row.Label == chosen.Label with { Target = row.Target })
            .ToLookup(row => (row.Cell, row.Target));
        var sources = new Dictionary<SummaryRow, SummaryRow>(ReferenceEqualityComparer.Instance);
        return findings with
        {
            Rows = [.. findings.Rows.Select(row => Measure.Efficiency.AppliesTo(row) ? Compared(row) : row)],
            Reference = Terminology.Estimator(chosen),
            Replicates = row => replicates(sources.GetValueOrDefault(row, row)),
        };

        SummaryRow Compared(SummaryRow row)
        {
            var efficiency = new RelativeEfficiency();
            var ofReference = references[(row.Cell, row.Target)].Take(1).SelectMany(replicates);
            foreach (var (ours, theirs) in replicates(row).Zip(ofReference))
            {
                efficiency.Add(ours.Value - ours.Truth, theirs.Value - theirs.Truth);
            }

            SummaryRow compared = efficiency.AddedTo(row);
            sources[compared] = row;
            return compared;
        }
    }

    private static SummaryRow Choose(List<SummaryRow> estimators, string? typed)
    {
        // Another program's estimator may have commas in its one name.
        EstimatorName[] names = typed is null ? [EstimatorName.Any] : [new([typed]), new([.. Filter.Items(typed)])];
        var labels = estimators.ConvertAll(row => (row.Method, row.Prior, row.Loss));
        return names.Select(name => name.FindIn(labels)).FirstOrDefault(index => index is not null) is int found
            ? estimators[found]
            : throw new InputException($"{Option}: these results have no estimator {typed!.Quoted()}."
                + Spelling.Hint(typed!, estimators.Select(row => row.Method).Distinct()));
    }
}
