using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Sensitivity;

/// <summary>Where the order of the leading estimators changes along a sweep.</summary>
internal sealed class RankChanges
{
    private const int MostLines = 12, MostRunsInSentence = 4, MostRuns = 10;

    private static readonly string[] Places = ["Best", "Second", "Third"];

    private readonly Sweep sweep;
    private readonly Measure measure;
    private readonly string meaning;
    private readonly List<Change> changes = [];
    private readonly int contests;

    public RankChanges(Sweep sweep, Findings findings, Measure measure)
    {
        (this.sweep, this.measure) = (sweep, measure);
        var (ranking, scoring) = (new EstimatorRanking(findings, measure), new Scoring(findings, measure));
        meaning = ranking.Meaning;
        foreach (var rivals in sweep.Lines.SelectMany(line => line.SelectMany(cell => cell)
            .Where(row => measure.Of(row) is not null).GroupBy(row => (row.Target, row.Level))))
        {
            List<Order> orders = [.. rivals.GroupBy(row => row.Cell).Select(OrderOf).OfType<Order>()];
            contests += orders.Count > 1 ? 1 : 0;
            if (Runs(orders, Places.Length) is [_, _, ..] runs)
            {
                changes.Add(new(runs));
            }
        }

        changes = [.. changes.OrderByDescending(change => (change.IsClear, change.Leaders.Count > 1))];

        Order? OrderOf(IEnumerable<SummaryRow> cell)
        {
            var marks = ranking.Marks(cell).ToDictionary(one => one.Row.Label, one => one.Mark);
            return marks.Count == 0 ? null : new(
                [.. cell.Where(ranking.IsEligible)
                    .OrderBy(row => marks.GetValueOrDefault(row.Label) != Mark.Best).ThenBy(scoring.Distance)
                    .Take(Places.Length)],
                [.. marks.Keys]);
        }
    }

    /// <summary>Null if there is nothing to rank.</summary>
    public string? Answer()
    {
        if (contests == 0)
        {
            return null;
        }

        string over = $"By {measure.Heading}, the best {(measure.OfIntervals ? "interval" : "estimator")}";
        int count = changes.Count(change => change.Leaders.Count > 1), clear = changes.Count(change => change.IsClear);
        if (count == 0)
        {
            return $"{over} is the same at every {sweep.Axis.Heading}.";
        }

        List<List<Order>> runs = Runs([.. changes[0].Runs.SelectMany(run => run)], 1);
        SummaryRow first = runs[0][0].Rows[0];
        string where = sweep.Setting(first) is [_, ..] setting ? $" at {setting}" : "";
        var leaders = runs.Take(MostRunsInSentence)
            .Select(
                run => $"{Terminology.Estimator(run[0].Rows[0])} for {sweep.Span(run[0].Rows[0], run[^1].Rows[0])}");
        return $"{over} changes with {sweep.Axis.Heading} in {Wording.Count(count)} of "
            + $"{Wording.Count(contests, "comparison")}, and beyond Monte Carlo error in "
            + (clear == 0 ? "none."
                : $"{Wording.Count(clear)}. For {Wording.Symbols(first.Target)}{where}, it is "
                    + $"{string.Join("; then ", leaders)}{(runs.Count > MostRunsInSentence ? "; and so on" : "")}.");
    }

    /// <summary>Null if no order changes.</summary>
    public Table? Tabulate()
    {
        List<Change> shown = [.. changes.Take(MostLines)];
        int places = shown.SelectMany(change => change.Runs).Select(run => run[0].Rows.Length).DefaultIfEmpty().Max();
        IEnumerable<Row> rows =
            from change in shown
            from run in change.Runs.Take(MostRuns)
            let first = run[0].Rows[0]
            let isFirst = run == change.Runs[0]
            let comparison = Wording.Joined(", ", Wording.Symbols(first.Target), sweep.Setting(first))
            select new Row(
                [comparison, sweep.Values(first, run[^1].Rows[0])],
                [.. Enumerable.Range(0, places).Select(place => run[0].Rows.ElementAtOrDefault(place) is { } row
                    ? new Entry(Terminology.Estimator(row))
                    {
                        Mark = place == 0 && change.Wins(run) ? Mark.Best : Mark.None,
                    }
                    : Entry.Blank)])
            {
                Above = isFirst ? Break.Block : Break.None,
                Repeated = isFirst ? 0 : 1,
            };
        return shown.Count == 0 ? null : new Table(
            $"Where the ranking changes with {sweep.Axis.Heading}. Best is the {meaning}.",
            ["Comparison", sweep.Axis.Heading],
            [.. Places.Take(places).Select(place => new Column(place) { Content = Content.Words })],
            [.. rows])
        {
            BestMeans = "somewhere in this range it beats those that are best elsewhere, at the 5% level",
            Remarks =
            [
                "The order of the second and third is not tested.",
                changes.Count > shown.Count
                    ? $"These are {MostLines} of {Wording.Count(changes.Count)}, the clear ones first."
                    : "",
                shown.Exists(change => change.Runs.Count > MostRuns)
                    ? $"Only the first {MostRuns} orders of each are shown."
                    : "",
            ],
        };
    }

    /// <summary>Neighbours that agree in their first places.</summary>
    private static List<List<Order>> Runs(List<Order> orders, int places)
    {
        List<List<Order>> runs = [];
        foreach (Order order in orders)
        {
            if (runs is [] || !Labels(runs[^1][0]).SequenceEqual(Labels(order)))
            {
                runs.Add([]);
            }

            runs[^1].Add(order);
        }

        return runs;

        IEnumerable<RowLabel> Labels(Order order) => order.Rows.Take(places).Select(row => row.Label);
    }

    /// <summary>The leading rows of one cell, and the estimators that the best does not beat there.</summary>
    private sealed record Order(SummaryRow[] Rows, RowLabel[] Unbeaten)
    {
        public RowLabel Leader => Rows[0].Label;
    }

    private sealed record Change(List<List<Order>> Runs)
    {
        public List<RowLabel> Leaders { get; } = [.. Runs.Select(run => run[0].Leader).Distinct()];

        /// <summary>Whether two estimators each beat the other somewhere.</summary>
        public bool IsClear => Runs.Where(Wins).DistinctBy(run => run[0].Leader).Skip(1).Any();

        public bool Wins(List<Order> run) =>
            Leaders.Count > 1 && run.Exists(order => order.Unbeaten.Intersect(Leaders).Count() == 1);
    }
}
