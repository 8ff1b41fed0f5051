using SimFarm.Scenarios;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Finds the contests that a request asks for, and gives their tables.</summary>
internal sealed class RankTables(Findings findings, TableRequest request)
{
    private readonly Dimensions dimensions = new(findings.Rows);

    /// <summary>Those of the study's measures that can be ranked, or else the three that papers rank.</summary>
    public static List<Measure> UsualMeasures(Findings findings) =>
        findings.Wanted?.Where(measure => measure.IsRankable).Distinct().ToList() is { Count: > 0 } wanted ? wanted
        : Measure.Mae.IsAbsentFrom(findings.Rows) ? [Measure.Bias, Measure.Mse]
        : [.. new[] { Measure.Mae, Measure.Mse, Measure.Mre }.Where(measure => !measure.IsAbsentFrom(findings.Rows))];

    public List<Table> Build()
    {
        findings.CheckStored(request.Measures);
        List<Contest> contests = Contests();
        return contests.Count == 0
            ? throw new InputException("There is nothing to rank: that needs two estimators with values of "
                + $"{string.Join(" or ", request.Measures.Select(measure => measure.Name))}.")
            : request.Flat ? [RankList.Of(contests, dimensions, request.Decimals)]
            : [.. contests.SelectMany(contest => Of(contest).All())];
    }

    public ContestTables Of(Contest contest) => new(contest, findings, request, dimensions);

    /// <summary>
    /// One for the point estimators, and one for the intervals of each level, in each part of a split.
    /// </summary>
    public List<Contest> Contests()
    {
        List<Dimension> split = [.. request.Split.SelectMany(name => dimensions.Expand(name, "--split"))];
        if (request.Flat && split.Count > 0)
        {
            throw new InputException("--split: ranks in CSV are one table. Choose a part with --where.");
        }

        List<SummaryRow> rows = Filter.Apply(findings.Rows, request.Where);
        bool byMeasure = split.Remove(Dimension.OfMeasures);
        return
        [
            .. (from measures in request.Measures.Distinct()
                    .GroupBy(measure => byMeasure ? measure.Name : $"{measure.OfIntervals}")
                from level in rows.Where(measures.First().AppliesTo).GroupBy(row => row.Level)
                from part in ResultTables.Parts([.. level], split)
                select Contest.Of(findings, part, [.. measures])).OfType<Contest>(),
        ];
    }
}
