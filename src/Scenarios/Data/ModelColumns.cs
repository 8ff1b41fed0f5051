using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>The columns that a model can use beside the times. A table need not have them.</summary>
/// <param name="Labels">Such as "group", with the header to look for.</param>
/// <param name="Numbers">The names that the model's formulas leave open.</param>
internal sealed record ModelColumns(IReadOnlyDictionary<string, string> Labels, IReadOnlyList<string> Numbers)
{
    public const string Group = "group", Cause = "cause";

    public static ModelColumns None { get; } = new(new Dictionary<string, string>(), []);

    public IReadOnlyList<int> In(TextTable table) =>
        [.. LabelsIn(table).Concat(NumbersIn(table)).Select(found => found.Column)];

    public DataRows AddTo(DataRows data, TextTable table) => data with
    {
        Labels = LabelsIn(table).ToDictionary(
            found => found.Name,
            IReadOnlyList<string> (found) => [.. table.Rows.Select(row => table.Label(row, found.Column))]),
        Numbers = NumbersIn(table).ToDictionary(
            found => found.Name,
            IReadOnlyList<double?> (found) => [.. table.Rows.Select(row => table.Number(row, found.Column))]),
    };

    private IEnumerable<(string Name, int Column)> LabelsIn(TextTable table) =>
        from label in Labels
        let column = table.Column(label.Value)
        where column is not null
        select (label.Key, column.Value);

    /// <summary>A header may carry its unit, as "volts (kV)" does.</summary>
    private IEnumerable<(string Name, int Column)> NumbersIn(TextTable table) =>
        from name in Numbers
        let headers = table.Header.Select(header =>
            Estimators.Names.Normalize(ColumnNames.WithoutRemark(header).Trim())).ToArray()
        let column = table.Column(name) ?? Keys.IndexOf(name, headers)
        where column is not null && !ColumnNames.IsProper(table.Header[column.Value])
        select (name, column.Value);
}
