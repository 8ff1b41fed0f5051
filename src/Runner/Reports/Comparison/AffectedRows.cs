using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>Some rows of one method and prior: as much of them as it takes to name them, and no others.</summary>
internal sealed class AffectedRows
{
    private const int MostClauses = 8;

    private readonly Dictionary<(string Target, string Kind), CellSet> outputs = [];

    public SummaryRow? First { get; private set; }

    /// <summary>The largest share of a row's replications.</summary>
    public double MostFailed { get; private set; }

    public void Add(SummaryRow row)
    {
        First ??= row;
        MostFailed = Math.Max(MostFailed, (double)row.Failed / row.Replications);
        (outputs.TryGetValue(Output(row), out CellSet? cells) ? cells : outputs[Output(row)] = new()).Add(row.Cell);
    }

    /// <summary>
    /// Names the estimator and, unless all of its rows are affected, the losses, targets and cells that are. Those
    /// share a clause only if every combination of them is affected.
    /// </summary>
    /// <param name="own">A row for each output of this method and prior.</param>
    public string Name(IEnumerable<SummaryRow> own, CellNames cells)
    {
        List<string> clauses =
        [
            .. from sameCells in own.Select(Output).Distinct().Where(outputs.ContainsKey)
                   .GroupBy(output => cells.Name(outputs[output]))
               from sameKinds in sameCells.GroupBy(output => output.Target, output => output.Kind)
                   .GroupBy(target => Kinds([.. target], own.Where(row => row.Target == target.Key)))
               let targets = sameKinds.Select(target => Wording.Symbols(target.Key)).ToList()
               select Wording.Joined(
                   ", ",
                   sameKinds.Key,
                   targets.Count < own.DistinctBy(row => row.Target).Count() ? $"for {Wording.List(targets)}" : null,
                   sameCells.Key),
        ];
        string more = clauses.Count > MostClauses ? $"; and {clauses.Count - MostClauses} more" : "";
        return Wording.Joined(
            ", ",
            Terminology.Printed(First!.Method),
            First.Prior is null ? null : $"{First.Prior} prior",
            string.Join("; ", clauses.Take(MostClauses)) + more);
    }

    private static (string Target, string Kind) Output(SummaryRow row) => (
        row.Target, Wording.AtLevel(Terminology.Printed(row.Interval ?? row.Loss ?? "point estimates"), row.Level));

    private static string Kinds(List<string> affected, IEnumerable<SummaryRow> own) =>
        own.All(row => affected.Contains(Output(row).Kind)) ? ""
        : own.All(row => affected.Contains(Output(row).Kind) == row.Interval is null) ? "point estimates"
        : Wording.List(affected);
}
