using System.Globalization;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One group of a cut sample, as papers list it.</summary>
internal sealed class CutListing(CutPart part)
{
    private DataRows Data => part.Data.Rows;

    /// <summary>The failures, in the order in which they were seen.</summary>
    public IEnumerable<double> Times => Data.Rows.Where(row => row.IsExact).Select(row => row.Lower);

    public IReadOnlyList<int>? Removals => part.Removals;

    /// <summary>Every unit in the order in which it was seen. Equal ranges are one row.</summary>
    public IReadOnlyList<CutRow> Rows { get; } = Merged(part.Data.Rows);

    /// <summary>Named lists, whose items go together by position, and then the units that were not timed.</summary>
    public IEnumerable<(string Name, string Values)> Lines()
    {
        // Each truncated survivor has an entry of its own, so it stands among the times.
        bool isTruncated = Data.Rows.Any(row => row.IsTruncated);
        CutRow[] timed = [.. Rows.Where(row => row.Row.IsExact || isTruncated)];
        double last = Times.LastOrDefault(double.NegativeInfinity);
        (string Name, IEnumerable<string> Items)[] lists =
        [
            ("times", timed.Select(Spell)),
            ("removals", (Removals ?? []).Select(count => $"{count}")),
            ("ranks", timed.Select(row => $"{row.Rank}")),
            ("causes", timed.Select(row => row.Cause ?? "")),
            ("entry", Ends(timed, row => row.Window.Lower, "0")),
            ("right-truncation", Ends(timed, row => row.Window.Upper, "inf")),
            ("not timed",
                Rows.Where(row => !row.Row.IsExact && !isTruncated && (Removals is null || row.Row.Lower > last))
                    .Select(row => Spell(row) + CauseOfRange(row))),
        ];
        string whose = part.Data.Name.Length > 0 ? $"{part.Data.Name}, " : "";
        return lists.Where(list => list.Items.Any(item => item.Length > 0))
            .Select(list => (whose + list.Name, string.Join(", ", list.Items)));
    }

    private static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Ends(CutRow[] rows, Func<DataRow, double> end, string open) =>
        rows.Any(row => double.IsFinite(end(row.Row)))
            ? rows.Select(row => double.IsFinite(end(row.Row)) ? Number(end(row.Row)) : open)
            : [];

    private static string CauseOfRange(CutRow row) => row.Cause is null or PartSection.Censored ? "" : $" {row.Cause}";

    private static string Spell(CutRow unit) => unit.Row switch
    {
        { IsExact: true } row => Number(row.Lower),
        { Upper: double.PositiveInfinity } row => $"{Number(row.Lower)}+",
        { Lower: double.NegativeInfinity } row => $"<{Number(row.Upper)}",
        var row => $"({Number(row.Lower)}, {Number(row.Upper)}]",
    } + (unit.Row.Count > 1 ? $" × {unit.Row.Count}" : "");

    private static List<CutRow> Merged(DataRows data) =>
    [
        .. from unit in data.Rows.Index()
           let cause = data.Labels.GetValueOrDefault(ModelColumns.Cause)?[unit.Index]
           let alone = unit.Item.IsExact || unit.Item.IsTruncated ? unit.Index : -1
           group new CutRow(unit.Item, data.Ranks?[unit.Index], cause) by (
               alone, unit.Item.Observation, cause) into same
               select same.First() with { Row = same.First().Row with { Count = same.Count() } },
    ];
}

/// <summary>Units of a cut sample of which the same was seen.</summary>
internal sealed record CutRow(DataRow Row, int? Rank, string? Cause);
