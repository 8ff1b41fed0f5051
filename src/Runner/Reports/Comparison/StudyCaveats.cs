using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The caveats of a whole study, gathered by kind and estimator.</summary>
internal static class StudyCaveats
{
    private const int MostNamed = 2;

    /// <param name="rows">Read several times and not kept, since they may be far more than memory holds.</param>
    public static List<string> Items(IEnumerable<SummaryRow> rows)
    {
        var kinds = new OrderedDictionary<(string, string, string?), (Affected Rows, HashSet<Caveat> Caveats)>();
        foreach (var (row, caveat) in rows.SelectMany(Caveats.Of, (row, caveat) => (row, caveat)))
        {
            var key = (caveat.Kind.TrimEnd('!'), row.Method, row.Prior);
            var (affected, caveats) =
                kinds.TryGetValue(key, out var known) ? known : kinds[key] = (new Affected([]), []);
            affected.Add(row);
            caveats.Add(caveat);
        }

        if (kinds.Count == 0)
        {
            return [];
        }

        var subject = Subjects(rows);
        return [.. kinds.Values.OrderByDescending(kind => kind.Rows.MostFailed)
            .Select(kind => $"{subject(kind.Rows)}: {Caveats.Merged(kind.Caveats)}")];
    }

    /// <summary>The intervals that clearly miss their level.</summary>
    public static IEnumerable<string> Coverage(Findings findings)
    {
        var subject = Subjects(findings.Rows);
        return findings.Rows
            .Where(row => findings.LevelOf(row) is { } level && EstimatorRanking.Undercovers(row, level))
            .GroupBy(Terminology.Estimator)
            .Select(rows =>
                (Rows: new Affected(rows), Level: findings.LevelOf(rows.First())!.Value,
                    Least: rows.Select(row => Measure.Cp.Of(row)!.Value).MinBy(measured => measured.Value)))
            .OrderBy(interval => interval.Least.Value)
            .Select(interval => $"{subject(interval.Rows)}: Coverage"
                + (interval.Rows.Examples[0].Level is { } level ? $" at {Wording.Percent(level)}" : "")
                + " is clearly below "
                + $"{Wording.Number(EstimatorRanking.LeastCoverage(interval.Level))}, "
                + $"and as low as {Digits.Of(interval.Least, showError: false).Text}.");
    }

    private static Func<Affected, string> Subjects(IEnumerable<SummaryRow> rows)
    {
        var cells = rows.OnePerCell();
        var varying = new Lazy<List<Dimension>>(
            () => [.. new Dimensions(cells).Design.Where(one => one.VariesIn(cells))]);
        var byEstimator = rows.DistinctBy(row => row.Label).ToLookup(row => (row.Method, row.Prior));
        int count = cells.Count();
        return affected =>
            Subject(affected, byEstimator[(affected.Examples[0].Method, affected.Examples[0].Prior)], count, varying);
    }

    private static string Kind(SummaryRow row) => row.Interval ?? row.Loss ?? "point estimates";

    /// <summary>
    /// Names the estimator and, unless all of its rows are affected, the targets, losses and cells that are.
    /// </summary>
    private static string Subject(Affected rows, IEnumerable<SummaryRow> own, int cells, Lazy<List<Dimension>> varying)
    {
        List<SummaryRow> affected = rows.Examples;
        SummaryRow first = affected[0];
        string?[] parts =
        [
            Terminology.Printed(first.Method),
            first.Prior is null ? null : $"{first.Prior} prior",
            own.Any(row => row.Interval is not null)
                && Names(own.Where(row => row.Interval is null), Kind).SequenceEqual(Names(affected, Kind))
                ? "point estimates"
                : Some(Kind, Terminology.Printed),
            Some(row => row.Target, Wording.Symbols) is { } targets ? $"for {targets}" : null,
            cells == 1 ? null
                : rows.Cells == cells ? "in every cell"
                : rows.Cells > MostNamed || varying.Value.Count == 0 ? $"in {rows.Cells} of {cells} cells"
                : Wording.List(affected.OnePerCell().Select(cell => $"at {Dimensions.Describe(varying.Value, cell)}")),
        ];
        return string.Join(", ", parts.Where(part => part is { Length: > 0 }));

        string? Some(Func<SummaryRow, string> name, Func<string, string> printed) =>
            Names(own, name).Except(Names(affected, name)).Any()
                ? Wording.List(Names(affected, name).Select(printed))
                : null;

        // In the study's own order.
        IEnumerable<string> Names(IEnumerable<SummaryRow> rows, Func<SummaryRow, string> name) =>
            own.Select(name).Intersect(rows.Select(name));
    }

    /// <summary>As much of some rows as it takes to name them.</summary>
    private sealed class Affected
    {
        private readonly CellSet cells = new();
        private readonly HashSet<(string Target, string Kind)> outputs = [];

        public Affected(IEnumerable<SummaryRow> rows)
        {
            foreach (SummaryRow row in rows)
            {
                Add(row);
            }
        }

        /// <summary>Of every target and kind, and of the first few cells.</summary>
        public List<SummaryRow> Examples { get; } = [];

        public int Cells => cells.Count;

        /// <summary>The largest share of a row's replications.</summary>
        public double MostFailed { get; private set; }

        public void Add(SummaryRow row)
        {
            MostFailed = Math.Max(MostFailed, (double)row.Failed / row.Replications);
            if ((cells.Add(row.Cell) && Cells <= MostNamed) | outputs.Add((row.Target, Kind(row))))
            {
                Examples.Add(row);
            }
        }
    }
}
