using SimFarm.Scenarios;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>
/// The tables of a <see cref="Contest"/>: the values with their ranks, then the partial and overall ranks.
/// </summary>
internal sealed class RankTables(Findings findings, TableRequest request)
{
    private const string SumOfRanks = "Sum of ranks";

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
            : request.Flat ? [Flat(contests)]
            : [.. contests.SelectMany(contest => contest.Cells.Count > 1
                ? [Values(contest, contest.Cells), Overall(contest)]
                : new[] { Values(contest, contest.Cells) })];
    }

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

    /// <param name="cells">Some of the contest's.</param>
    public Table Values(Contest contest, IReadOnlyList<RankedCell> cells)
    {
        var side = Side(contest);
        List<RankedLine> lines = [.. cells.SelectMany(cell => cell.Lines)];
        List<SummaryRow> shown = [.. lines.SelectMany(line => line.Rivals).OfType<SummaryRow>()];
        var footnotes = Caveats.Footnotes([.. shown.Distinct<SummaryRow>(ReferenceEqualityComparer.Instance)]);

        // Another program's estimates have no named target.
        bool hasTargets = lines[0].Example.Target.Length > 0;
        string[] Labels(string measure, string target) => hasTargets ? [measure, target] : [measure];
        List<Row> rows = [];
        foreach (RankedCell cell in cells)
        {
            string[] design = [.. side.Select(tuple => Dimensions.Label(tuple, cell.Example))];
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
            $"{Wording.Capitalized(measures)}, with ranks{Setting(contest)}",
            [.. side.Select(Dimensions.Heading), .. Labels("Measure", "Target")],
            Columns(contest),
            rows)
        {
            Remarks = [.. Remarks(contest, lines)],
        };

        Entry[] Entries(RankedLine line)
        {
            int? place = Digits.CommonPlace([.. line.Rivals.Select(row => ValueOf(line, row)).OfType<MeasureValue>()]);
            return [.. line.Rivals.Zip(line.Ranks, (row, rank) => Value(line, row, place) with
            {
                Error = Text(rank),
                Notes = row is null
                    ? []
                    : [.. Caveats.Of(row).Select(caveat => footnotes[caveat]), .. UnderCoverage.Notes(findings, row)],
            })];
        }
    }

    public Table Overall(Contest contest)
    {
        var side = Side(contest);
        string[] Last(string label) => [label, .. side.Skip(1).Select(_ => "")];
        Entry[] Ranks(RankSums sums) => [.. sums.Ranks.Select(rank => Number(rank.Value) with { Error = Range(rank) })];
        return new Table(
            $"Partial and overall ranks{Setting(contest)}",
            [.. side.Select(Dimensions.Heading)],
            Columns(contest),
            [
                .. contest.Cells.Select(cell =>
                    new Row([.. side.Select(tuple => Dimensions.Label(tuple, cell.Example))], Ranks(cell.Partial))),
                new Row(Last(SumOfRanks), [.. contest.Overall.Sums.Select(Number)]) { Above = Break.Part },
                new Row(Last("Overall rank"), Ranks(contest.Overall)),
            ])
        {
            Remarks =
            [
                "A partial rank is that of a cell's sum of ranks by "
                    + Wording.List(contest.Cells.SelectMany(cell => cell.Lines).Select(line => line.Measure.Heading)
                        .Distinct()) + ".",
                $"In brackets, where Monte Carlo error could change a rank: its {RangeMeans()}",
                .. Rules(contest.Cells.SelectMany(cell => cell.Lines)),
                .. Caveats.OnUseOfTruth(contest.Estimators),
            ],
        };
    }

    private static MeasureValue? ValueOf(RankedLine line, SummaryRow? row) => row is null ? null : line.Measure.Of(row);

    private static Entry Number(double rank) => new(CsvText.Exact(rank));

    private static string? Range(Rank rank) =>
        rank.IsCertain ? null : $"{CsvText.Exact(rank.Best)}–{CsvText.Exact(rank.Worst)}";

    private static string Text(Rank rank) => CsvText.Exact(rank.Value) + (rank.IsCertain ? "" : $"; {Range(rank)}");

    private static Entry[] Sums(RankSums sums) =>
        [.. sums.Sums.Zip(sums.Ranks, (sum, rank) => Number(sum) with { Error = Text(rank) })];

    private string RangeMeans() => findings.Replicates is null
        ? "95% range, which is wide here since the replications are not paired."
        : "95% range, by a bootstrap of the paired replications.";

    private Entry Value(RankedLine line, SummaryRow? row, int? place) => ValueOf(line, row) is { } value
        ? Digits.Of(value, showError: false, request.Decimals, place)
        : new Entry(Entry.Absent);

    private IEnumerable<string> Remarks(Contest contest, List<RankedLine> lines)
    {
        yield return "In brackets: the rank, from 1 for the best. Where Monte Carlo error could change it, also its "
            + RangeMeans();
        foreach (string rule in Rules(lines))
        {
            yield return rule;
        }

        if (lines.Exists(line => line.Measure.IsBias || line.Measure == Measure.Cp))
        {
            yield return contest.Estimators[0].Interval is null
                ? "A bias is ranked by its absolute value."
                : "CP is ranked by its distance from the level.";
        }

        if (lines.Exists(line => line.Rivals.Any(row => ValueOf(line, row) is null)))
        {
            yield return "An estimator without a value ranks last.";
        }

        if (request.Measures.Any(measure => measure.IsRelative) && lines.Exists(line => line.Example.Truth == 0))
        {
            yield return Measure.NoRelativeError;
        }
    }

    private IEnumerable<string> Rules(IEnumerable<RankedLine> lines) => lines
        .SelectMany(line => SharedReplications.Rules(findings, line.Measure, line.Rivals.OfType<SummaryRow>()))
        .Distinct();

    /// <summary>What tells the contest's cells apart.</summary>
    private List<List<Dimension>> Side(Contest contest)
    {
        List<SummaryRow> cells = contest.Cells.ConvertAll(cell => cell.Example);
        return [.. Dimensions.Tuples(dimensions.Design).Where(tuple => tuple.Exists(one => one.VariesIn(cells)))];
    }

    private Column[] Columns(Contest contest)
    {
        List<Dimension> labels = [.. dimensions.All.Where(one =>
            one.Role == Role.Estimator && (one.Name == "method" || one.VariesIn(contest.Estimators)))];
        return [.. contest.Estimators.Select(row => new Column([.. labels.Select(one => one.Label(row))]))];
    }

    private string Setting(Contest contest)
    {
        var shared = dimensions.Design.Except(Side(contest).SelectMany(tuple => tuple));
        List<SummaryRow> cells = contest.Cells.ConvertAll(cell => cell.Example);
        IEnumerable<string> labels =
            from one in dimensions.All
            where one.Role == Role.Estimator && one.Name != "method" && !one.VariesIn(contest.Estimators)
            from row in contest.Estimators.Where(row => one.Value(row) is not null).Take(1)
            select Dimensions.Describe([one], row);
        string setting = string.Join(
            ", ", labels.Prepend(Dimensions.Describe(shared, cells[0])).Where(part => part.Length > 0));
        return $" over {Wording.Range(cells.Min(row => row.Replications), cells.Max(row => row.Replications))} "
            + $"replications{(setting.Length > 0 ? ": " : "")}{setting}.";
    }

    /// <summary>A line for each rank. Those of the sums have the measures rank_sum and overall_rank_sum.</summary>
    private Table Flat(List<Contest> contests)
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
                    i => Value(line, line.Rivals[i], null)));
                Add(cell.Example, "", "rank_sum", cell.Partial.Ranks, i => Number(cell.Partial.Sums[i]));
            }

            Add(null, "", "overall_rank_sum", contest.Overall.Ranks, i => Number(contest.Overall.Sums[i]));

            void Add(SummaryRow? cell, string target, string measure, Rank[] ranks, Func<int, Entry> value) =>
                rows.AddRange(ranks.Select((rank, i) => new Row(
                    [
                        .. design.Select(one => cell is null ? "" : one.Plain(cell)),
                        target,
                        .. labels.Select(one => one.Plain(contest.Estimators[i])),
                        measure,
                    ],
                    [value(i), Number(rank.Value), Number(rank.Best), Number(rank.Worst)])));
        }

        return new Table(
            "",
            [.. design.Select(one => one.Name), "target", .. labels.Select(one => one.Name), "measure"],
            [new("value"), new("rank"), new("rank_best"), new("rank_worst")],
            rows);
    }
}
