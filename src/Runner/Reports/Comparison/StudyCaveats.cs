using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The caveats of a whole study, gathered by kind and estimator.</summary>
internal static class StudyCaveats
{
    /// <param name="rows">Read several times and not kept, since they may be far more than memory holds.</param>
    public static List<string> Items(IEnumerable<SummaryRow> rows)
    {
        var kinds = new OrderedDictionary<(string, string, string?), (AffectedRows Rows, HashSet<Caveat> Caveats)>();
        foreach (var (row, caveat) in rows.SelectMany(Caveats.Of, (row, caveat) => (row, caveat)))
        {
            var key = (caveat.Kind.TrimEnd('!'), row.Method, row.Prior);
            var (affected, caveats) = kinds.TryGetValue(key, out var known) ? known : kinds[key] = (new(), []);
            affected.Add(row);
            caveats.Add(caveat);
        }

        var subject = Subjects(rows);
        return [.. kinds.Values.OrderByDescending(kind => kind.Rows.MostFailed)
            .Select(kind => $"{subject(kind.Rows)}: {Caveats.Merged(kind.Caveats)}")];
    }

    /// <summary>The intervals that under-cover, the worst first.</summary>
    public static IEnumerable<string> Coverage(Findings findings)
    {
        var subject = Subjects(findings.Rows);
        return from row in findings.Rows
               where findings.Undercovers(row)
               group row by Terminology.Estimator(row) into rows
               let least = rows.Select(row => Measure.Cp.In(row)).MinBy(measured => measured.Value)
               orderby least.Value
               select $"{subject(Gathered(rows))}: "
                   + $"Coverage is {UnderCoverage.Meaning(findings.LevelOf(rows.First())!.Value)}, "
                   + $"{(rows.Count() > 1 ? "and as low as" : "at")} {Digits.Of(least, showError: false).Text}.";

        static AffectedRows Gathered(IEnumerable<SummaryRow> rows)
        {
            var affected = new AffectedRows();
            rows.ToList().ForEach(affected.Add);
            return affected;
        }
    }

    private static Func<AffectedRows, string> Subjects(IEnumerable<SummaryRow> rows)
    {
        var cells = new Lazy<CellNames>(() => new(rows));
        var outputs = new Lazy<ILookup<(string, string?), SummaryRow>>(
            () => rows.DistinctBy(row => (row.Label, row.Level)).ToLookup(row => (row.Method, row.Prior)));
        return affected => affected.Name(outputs.Value[(affected.First!.Method, affected.First.Prior)], cells.Value);
    }
}
