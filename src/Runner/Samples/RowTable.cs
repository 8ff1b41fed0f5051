using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;

namespace SimFarm.SimRunner.Samples;

/// <param name="Words">If there are any, each value is the position of one.</param>
internal sealed record RowColumn(string Name, string[] Words)
{
    public List<double> Values { get; } = [];
}

/// <summary>
/// The rows of samples, one sample after the other, under the names and words of a data file. An open end is infinite.
/// </summary>
internal sealed class RowTable
{
    public const string CountName = "count";

    private readonly RowColumn lower = new("lower", []), upper = new("upper", []), count = new(CountName, []);
    private readonly RowColumn? group, cause, entry, limit;
    private readonly RowColumn[] covariates;

    /// <param name="covariateNames">Those to have a column. A group that lacks one has NaN.</param>
    /// <param name="hasWindows">Whether to say of each row in which range it had to fail to be seen.</param>
    public RowTable(Model model, IEnumerable<string> covariateNames, bool hasWindows)
    {
        group = model.TestedGroups[0].Name.Length == 0
            ? null
            : new(ModelColumns.Group, [.. model.TestedGroups.Select(one => one.Name)]);
        cause = !model.HasCauses ? null : new(
            ModelColumns.Cause,
            [.. model.Definition.Causes.Select(one => one.Name), PartSection.Unknown, PartSection.Censored]);
        if (hasWindows)
        {
            (entry, limit) = (new(DataRole.Entry.Name(), []), new(DataRole.RightTruncation.Name(), []));
        }

        RowColumn[] own = [.. new[] { lower, upper, count, group, cause, entry, limit }.OfType<RowColumn>()];
        covariates = [.. covariateNames.Except(own.Select(one => one.Name)).Select(name => new RowColumn(name, []))];
        Columns = [.. own, .. covariates];
    }

    public RowColumn[] Columns { get; }

    public int Rows => lower.Values.Count;

    /// <returns>The number of rows that it took.</returns>
    public int Add(IReadOnlyList<SampleRow> rows, IReadOnlyList<SampleRow> windows)
    {
        int before = Rows;
        foreach ((SampleRow row, Observation seen, Observation window) in windows.Count == 0
            ? rows.Select(row => (row, row.Observation, Window.None))
            : InWindows(rows, windows))
        {
            lower.Values.Add(seen.Lower);
            upper.Values.Add(seen.Upper);
            count.Values.Add(seen.Count);
            group?.Values.Add(Array.IndexOf(group.Words, row.Group));
            cause?.Values.Add(Array.IndexOf(
                cause.Words, row.Cause ?? (double.IsFinite(seen.Upper) ? PartSection.Unknown : PartSection.Censored)));
            entry?.Values.Add(window.Lower);
            limit?.Values.Add(window.Upper);
            foreach (RowColumn column in covariates)
            {
                column.Values.Add(row.Covariates.GetValueOrDefault(column.Name, double.NaN));
            }
        }

        return Rows - before;
    }

    /// <summary>A window goes to a unit of its own group and covariates.</summary>
    private static IEnumerable<(SampleRow, Observation, Observation)> InWindows(
        IReadOnlyList<SampleRow> rows, IReadOnlyList<SampleRow> windows)
    {
        var open = windows.ToLookup(Kind, window => window.Observation);
        return rows.Select((row, place) => (row.Observation, Place: place)).GroupBy(one => Kind(rows[one.Place]))
            .SelectMany(alike => WindowMatching.Match(alike, [.. open[alike.Key]]))
            .OrderBy(unit => unit.Law).Select(unit => (rows[unit.Law], unit.Seen, unit.Window));

        static (string?, string) Kind(SampleRow row) => (row.Group, string.Join(' ', row.Covariates.Values));
    }
}
