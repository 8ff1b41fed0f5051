using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The caveats of a whole study, gathered by kind and estimator.</summary>
internal static class Attention
{
    private const int MostNamed = 2;

    public static List<string> Items(IReadOnlyList<SummaryRow> rows)
    {
        var subject = Subjects(rows);
        var kinds = rows.SelectMany(row => Caveats.Of(row).Select(caveat => (Row: row, Caveat: caveat)))
            .GroupBy(entry => (entry.Caveat.Kind.TrimEnd('!'), entry.Row.Method, entry.Row.Prior))
            .OrderByDescending(kind => kind.Max(entry => (double)entry.Row.Failed / entry.Row.Replications));
        return [.. kinds.Select(kind =>
            $"{subject([.. kind.Select(entry => entry.Row)])}: {Caveats.Merged(kind.Select(entry => entry.Caveat))}")];
    }

    /// <summary>The intervals that clearly miss their level.</summary>
    public static IEnumerable<string> Coverage(Findings findings)
    {
        var subject = Subjects(findings.Rows);
        return findings.Level is not { } level ? [] : findings.Rows.Where(row => Ranking.Undercovers(row, level))
            .GroupBy(Jargon.Estimator)
            .Select(rows =>
                (Rows: rows.ToList(), Least: rows.Select(row => Measure.Cp.Of(row)!.Value).MinBy(figure => figure.Value)))
            .OrderBy(interval => interval.Least.Value)
            .Select(interval => $"{subject(interval.Rows)}: Coverage is clearly below "
                + $"{Wording.Number(Ranking.LeastCoverage(level))}, "
                + $"and as low as {Digits.Of(interval.Least, showError: false).Text}.");
    }

    private static Func<List<SummaryRow>, string> Subjects(IReadOnlyList<SummaryRow> rows)
    {
        List<SummaryRow> cells = [.. rows.DistinctBy(row => row.Cell)];
        List<Dimension> varying = [.. new Dimensions(cells).Design.Where(dimension => dimension.VariesIn(cells))];
        var byEstimator = rows.ToLookup(row => (row.Method, row.Prior));
        return affected => Subject(affected, byEstimator[(affected[0].Method, affected[0].Prior)], cells.Count, varying);
    }

    /// <summary>Names the estimator and, unless all of its rows are affected, the targets, losses and cells that are.</summary>
    private static string Subject(List<SummaryRow> affected, IEnumerable<SummaryRow> own, int cells, List<Dimension> varying)
    {
        SummaryRow first = affected[0];
        List<SummaryRow> hit = [.. affected.DistinctBy(row => row.Cell)];
        string?[] parts =
        [
            Jargon.Printed(first.Method),
            first.Prior is null ? null : $"{first.Prior} prior",
            own.Any(row => row.Interval is not null)
                && Names(own.Where(row => row.Interval is null), Kind).SequenceEqual(Names(affected, Kind))
                ? "point estimates"
                : Some(Kind, Jargon.Printed),
            Some(row => row.Target, Wording.Symbols) is { } targets ? $"for {targets}" : null,
            cells == 1 ? null
                : hit.Count == cells ? "in every cell"
                : hit.Count > MostNamed || varying.Count == 0 ? $"in {hit.Count} of {cells} cells"
                : Wording.List(hit.Select(cell => $"at {Dimensions.Describe(varying, cell)}")),
        ];
        return string.Join(", ", parts.Where(part => part is { Length: > 0 }));

        string? Some(Func<SummaryRow, string> name, Func<string, string> printed) =>
            Names(own, name).Except(Names(affected, name)).Any() ? Wording.List(Names(affected, name).Select(printed)) : null;

        // In the study's own order.
        IEnumerable<string> Names(IEnumerable<SummaryRow> rows, Func<SummaryRow, string> name) =>
            own.Select(name).Intersect(rows.Select(name));

        static string Kind(SummaryRow row) => row.Interval ?? row.Loss ?? "point estimates";
    }
}
