using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The caveats of a whole study, gathered by kind and estimator.</summary>
internal static class Attention
{
    private const int MostNamed = 6;

    public static List<string> Items(IReadOnlyList<SummaryRow> rows)
    {
        int cells = rows.DistinctBy(row => row.Cell).Count();
        var kinds = rows.SelectMany(row => Caveats.Of(row).Select(caveat => (Row: row, Caveat: caveat)))
            .GroupBy(entry => (entry.Caveat.Kind.TrimEnd('!'), entry.Row.Method, entry.Row.Prior))
            .OrderByDescending(kind => kind.Max(entry => (double)entry.Row.Failed / entry.Row.Replications));
        return [.. kinds.Select(kind =>
            $"{Subject([.. kind.Select(entry => entry.Row)], rows, cells)}: {Caveats.Merged(kind.Select(entry => entry.Caveat))}")];
    }

    /// <summary>The intervals that clearly miss their level.</summary>
    public static IEnumerable<string> Coverage(Findings findings)
    {
        int cells = findings.Rows.DistinctBy(row => row.Cell).Count();
        return findings.Level is not { } level ? [] : findings.Rows.Where(row => Ranking.Undercovers(row, level))
            .GroupBy(Jargon.Estimator)
            .Select(rows => (Rows: rows.ToList(), Least: rows.Select(row => Measure.Cp.Of(row)!.Value).MinBy(figure => figure.Value)))
            .OrderBy(interval => interval.Least.Value)
            .Select(interval => $"{Subject(interval.Rows, findings.Rows, cells)}: Coverage is clearly below "
                + $"{Wording.Number(Ranking.LeastCoverage(level))}, and as low as {Digits.Of(interval.Least, showError: false).Text}.");
    }

    /// <summary>Names the estimator and, unless all of its rows are affected, the targets, losses and cells that are.</summary>
    private static string Subject(List<SummaryRow> affected, IReadOnlyList<SummaryRow> rows, int cells)
    {
        SummaryRow first = affected[0];
        List<SummaryRow> own = [.. rows.Where(row => row.Method == first.Method && row.Prior == first.Prior)];
        List<string> hit = [.. affected.Select(row => row.Cell).Distinct().Order().Select(cell => $"{cell}")];
        string?[] parts =
        [
            Jargon.Printed(first.Method),
            first.Prior is null ? null : $"{first.Prior} prior",
            Some(row => row.Interval ?? row.Loss ?? "estimate", Jargon.Printed),
            Some(row => row.Target, Wording.Symbols) is { } targets ? $"for {targets}" : null,
            cells == 1 ? null
                : hit.Count == cells ? "in every cell"
                : hit.Count > MostNamed ? $"in {hit.Count} of {cells} cells"
                : $"in cell{(hit.Count > 1 ? "s" : "")} {Wording.List(hit)}",
        ];
        return string.Join(", ", parts.Where(part => part is { Length: > 0 }));

        string? Some(Func<SummaryRow, string> name, Func<string, string> printed) =>
            own.Select(name).Except(affected.Select(name)).Any() ? Wording.List(affected.Select(name).Distinct().Select(printed)) : null;
    }
}
