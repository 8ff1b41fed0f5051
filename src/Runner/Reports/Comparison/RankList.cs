using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// Ranks for a spreadsheet, a line for each. Those of the sums have the measures rank_sum and overall_rank_sum.
/// </summary>
internal static class RankList
{
    public static Table Of(List<Contest> contests, Dimensions dimensions, int? decimals)
    {
        List<Dimension> design = [.. dimensions.Design];
        List<Dimension> labels = [.. dimensions.All.Where(one => one.Role == Role.Estimator)];
        List<Row> rows = [];
        foreach (Contest contest in contests)
        {
            foreach (RankedCell cell in contest.Cells)
            {
                cell.Lines.ForEach(line => Add(
                    cell.Example, line.Example.Target, line.Measure.Name, line.Ranks,
                    i => line.Shown(line.Rivals[i], decimals)));
                Add(cell.Example, "", "rank_sum", cell.Partial.Ranks, i => Digits.Exact(cell.Partial.Sums[i]));
            }

            Add(null, "", "overall_rank_sum", contest.Overall.Ranks, i => Digits.Exact(contest.Overall.Sums[i]));

            void Add(SummaryRow? cell, string target, string measure, Rank[] ranks, Func<int, Entry> value) =>
                rows.AddRange(ranks.Select((rank, i) => new Row(
                    [
                        .. design.Select(one => cell is null ? "" : one.Plain(cell)),
                        target,
                        .. labels.Select(one => one.Plain(contest.Estimators[i])),
                        measure,
                    ],
                    [value(i), Digits.Exact(rank.Value), Digits.Exact(rank.Best), Digits.Exact(rank.Worst)])));
        }

        return new Table(
            "",
            [.. design.Select(one => one.Name), "target", .. labels.Select(one => one.Name), "measure"],
            [new("value"), new("rank"), new("rank_best"), new("rank_worst")],
            rows);
    }
}
