using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads whether a unit failed: 1 and 0, TRUE and FALSE, or words such as failed and censored.</summary>
/// <param name="trueMeansFailed">Null if the column's name does not tell.</param>
internal sealed class StatusColumn(string name, bool? trueMeansFailed, IEnumerable<string> cells)
{
    // F is FALSE beside T, and a failure beside S or C.
    private readonly Lazy<string?> meaningOfF = new(() =>
        (cells.Any(cell => cell is not "1" && StatusWords.Truth(cell) is true),
            cells.Any(cell => StatusWords.HasFailed(cell) is false)) switch
        {
            (true, false) => "false",
            (false, true) => "failed",
            _ => null,
        });

    /// <summary>The header's own account of its codes, which goes before the usual one.</summary>
    public StatusCoding? Coding { get; init; }

    /// <summary>A time marked as censored must agree with its status.</summary>
    public DataRow Apply(DataRow row, string cell, Place place) => (HasFailed(cell, place), row.IsExact) switch
    {
        (true, true) => row,
        (false, true) => row.AsSurvivor(),
        (bool failed, _) when failed == double.IsFinite(row.Upper) => row,
        _ => throw place.Error($"the mark on the time contradicts the {cell.Quoted()} in {name.Quoted()}."),
    };

    private bool HasFailed(string written, Place place)
    {
        string cell = written;
        string Shown() => written.Length == 0 ? "empty" : written.Quoted();
        if (Coding is not null)
        {
            return Coding.HasFailed(cell) ?? StatusWords.HasFailed(cell) ?? throw place.Error(
                $"this status is {Shown()}, and {name.Quoted()} does not say whether that is a failure or a unit still "
                + $"running. {ColumnRoles.HowToNameAStatus}");
        }

        if (cell is "F" or "f")
        {
            cell = meaningOfF.Value
                ?? throw place.Error($"'F' in {name.Quoted()} may mean FALSE or failed. Write 1 or 0.");
        }

        if (StatusWords.Truth(cell) is bool truth)
        {
            return truth == (trueMeansFailed ?? throw place.Error(
                $"{Shown()} in {name.Quoted()} is ambiguous, since data sets use that name both ways round. "
                + ColumnRoles.HowToNameAStatus));
        }

        string usual = trueMeansFailed is false ? "1 (still running) or 0 (failed)" : "1 (failed) or 0 (still running)";
        return StatusWords.HasFailed(cell) ?? throw place.Error($"{name.Quoted()} must be {usual}, but is {Shown()}."
            + (cell == "2" ? " If it is coded 1 and 2, as in some of R's data sets, subtract 1." : ""));
    }
}
