using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// The tables of a <see cref="Contest"/>: the values with their ranks, then the partial and overall ranks.
/// </summary>
internal sealed class ContestTables(Contest contest, Findings findings, TableRequest request, Dimensions dimensions)
{
    private const string SumOfRanks = "Sum of ranks";

    // More do not fit across a page, and each piece of the table would repeat the true values.
    private const int MostBesideTheta = 4;

    private readonly List<SummaryRow> examples = contest.Cells.ConvertAll(cell => cell.Example);

    /// <summary>What tells the cells apart.</summary>
    private List<List<Dimension>> Side =>
        field ??= [.. Dimensions.Tuples(dimensions.Design).Where(tuple => tuple.Exists(one => one.VariesIn(examples)))];

    private string RangeMeans => findings.Replicates is null
        ? "95% range, which is wide here since the replications are not paired."
        : "95% range, by a bootstrap of the paired replications.";

    public IEnumerable<Table> All()
    {
        List<Dimension>? theta = contest.Estimators.Count > MostBesideTheta && Side.Count > 1
            ? Side.Find(tuple => tuple[0].Role == Role.Theta)
            : null;
        IEnumerable<Table> values = theta is null
            ? [Values(contest.Cells)]
            : contest.Cells.GroupBy(cell => Dimensions.Label(theta, cell.Example))
                .Select(cells => Values([.. cells], [.. Side.Except([theta])]));
        return contest.Cells.Count > 1 ? values.Append(Overall()) : values;
    }

    /// <param name="cells">Some of the contest's.</param>
    /// <param name="side">What tells these apart, if it is less than for all.</param>
    public Table Values(IReadOnlyList<RankedCell> cells, List<List<Dimension>>? side = null)
    {
        side ??= Side;
        List<RankedLine> lines = [.. cells.SelectMany(cell => cell.Lines)];
        List<SummaryRow> shown = [.. lines.SelectMany(line => line.Rivals).OfType<SummaryRow>()];
        var footnotes = Caveats.Footnotes([.. shown.Distinct<SummaryRow>(ReferenceEqualityComparer.Instance)]);

        // Another program's estimates have no named target.
        bool hasTargets = lines[0].Example.Target.Length > 0;
        string[] Labels(string measure, string target) => hasTargets ? [measure, target] : [measure];
        List<Row> rows = [];
        foreach (RankedCell cell in cells)
        {
            string[] design = Design(cell, side);
            foreach (var (index, line) in cell.Lines.Index())
            {
                string[] labels = Labels(line.Measure.Heading, Wording.Symbols(line.Example.Target));
                rows.Add(new Row([.. design, .. labels], Entries(line))
                {
                    Above = index == 0 && rows.Count > 0 ? Break.Block : Break.None,
                    Repeated = index == 0 ? 0 : design.Length + (cell.Lines[index - 1].Measure == line.Measure ? 1 : 0),
                });
            }

            rows.Add(new Row([.. design, .. Labels(SumOfRanks, "")], Sums(cell.Partial)) { Repeated = design.Length });
        }

        string measures = Wording.List(lines.Select(line => line.Measure.Phrase).Distinct());
        return new Table(
            $"{Wording.Capitalized(measures)}, with ranks{Setting([.. cells.Select(cell => cell.Example)], side)}",
            [.. side.Select(Dimensions.Heading), .. Labels("Measure", "Target")],
            Columns(),
            rows)
        {
            Remarks = [.. Remarks(lines)],
        };

        Entry[] Entries(RankedLine line)
        {
            int? place = Digits.CommonPlace([.. line.Rivals.Select(line.ValueOf).OfType<MeasureValue>()]);
            return [.. line.Rivals.Zip(line.Ranks, (row, rank) => line.Shown(row, request.Decimals, place) with
            {
                Error = Text(rank),
                Notes = row is null
                    ? []
                    : [.. Caveats.Of(row).Select(caveat => footnotes[caveat]), .. UnderCoverage.Notes(findings, row)],
            })];
        }
    }

    public Table Overall()
    {
        string[] Last(string label) => [label, .. Side.Skip(1).Select(_ => "")];
        Entry[] Ranks(RankSums sums) =>
            [.. sums.Ranks.Select(rank => Digits.Exact(rank.Value) with { Error = Range(rank) })];
        return new Table(
            $"Partial and overall ranks{Setting(examples, Side)}",
            [.. Side.Select(Dimensions.Heading)],
            Columns(),
            [
                .. contest.Cells.Select(cell => new Row(Design(cell, Side), Ranks(cell.Partial))),
                new Row(Last(SumOfRanks), [.. contest.Overall.Sums.Select(Digits.Exact)]) { Above = Break.Part },
                new Row(Last("Overall rank"), Ranks(contest.Overall)),
            ])
        {
            Remarks =
            [
                "A partial rank is that of a cell's sum of ranks by "
                    + Wording.List(contest.Cells.SelectMany(cell => cell.Lines).Select(line => line.Measure.Heading)
                        .Distinct()) + ".",
                $"In brackets, where Monte Carlo error could change a rank: its {RangeMeans}",
                .. Rules(contest.Cells.SelectMany(cell => cell.Lines)),
                .. Caveats.OnUseOfTruth(contest.Estimators),
            ],
        };
    }

    private static string? Range(Rank rank) =>
        rank.IsCertain ? null : $"{CsvText.Exact(rank.Best)}–{CsvText.Exact(rank.Worst)}";

    private static string Text(Rank rank) => CsvText.Exact(rank.Value) + (rank.IsCertain ? "" : $"; {Range(rank)}");

    private static Entry[] Sums(RankSums sums) =>
        [.. sums.Sums.Zip(sums.Ranks, (sum, rank) => Digits.Exact(sum) with { Error = Text(rank) })];

    private static string[] Design(RankedCell cell, List<List<Dimension>> side) =>
        [.. side.Select(tuple => Dimensions.Label(tuple, cell.Example))];

    private Column[] Columns()
    {
        List<Dimension> labels = [.. dimensions.All.Where(one =>
            one.Role == Role.Estimator && (one.Name == "method" || one.VariesIn(contest.Estimators)))];
        return [.. contest.Estimators.Select(row => new Column([.. labels.Select(one => one.Label(row))]))];
    }

    private string Setting(List<SummaryRow> cells, List<List<Dimension>> side)
    {
        var shared = dimensions.Design.Except(side.SelectMany(tuple => tuple));
        IEnumerable<string> labels =
            from one in dimensions.All
            where one.Role == Role.Estimator && one.Name != "method" && !one.VariesIn(contest.Estimators)
            from row in contest.Estimators.Where(row => one.Value(row) is not null).Take(1)
            select Dimensions.Describe([one], row);
        string setting = Wording.Joined(", ", labels.Prepend(Dimensions.Describe(shared, cells[0])));
        return $" over {Terminology.Replications(cells)}{(setting.Length > 0 ? ": " : "")}{setting}.";
    }

    private IEnumerable<string> Remarks(List<RankedLine> lines)
    {
        yield return "In brackets: the rank, from 1 for the best. Where Monte Carlo error could change it, also its "
            + RangeMeans;
        foreach (string rule in Rules(lines))
        {
            yield return rule;
        }

        if (lines.Exists(IsOutOfOrder))
        {
            yield return "So the ranks need not follow the printed values, which rest on each estimator's own "
                + "replications.";
        }

        if (lines.Exists(line => line.Measure.IsBias || line.Measure == Measure.Cp))
        {
            yield return contest.Estimators[0].Interval is null
                ? "A bias is ranked by its absolute value."
                : "CP is ranked by its distance from the level.";
        }

        if (lines.Exists(line => line.Rivals.Any(row => line.ValueOf(row) is null)))
        {
            yield return "An estimator without a value ranks last.";
        }

        if (request.Measures.Any(measure => measure.IsRelative) && lines.Exists(line => line.Example.Truth == 0))
        {
            yield return Measure.NoRelativeError;
        }
    }

    private bool IsOutOfOrder(RankedLine line)
    {
        var scoring = new Scoring(findings, line.Measure);
        double[] distances =
        [
            .. from one in line.Rivals.Zip(line.Ranks)
               where line.ValueOf(one.First) is not null
               let distance = scoring.Distance(one.First!)
               orderby one.Second.Value, distance
               select distance,
        ];
        return !distances.SequenceEqual(distances.Order());
    }

    private IEnumerable<string> Rules(IEnumerable<RankedLine> lines) => lines
        .SelectMany(line => SharedReplications.Rules(
            findings, line.Measure, line.Rivals.OfType<SummaryRow>(), ifLeftOut: "ranks last"))
        .Distinct();
}
