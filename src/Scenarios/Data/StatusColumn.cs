using SimFarm.Scenarios.Text;

namespace SimFarm.Scenarios.Data;

/// <summary>Reads whether a unit failed: 1 and 0, TRUE and FALSE, or words such as failed and censored.</summary>
/// <param name="trueMeansFailed">Null if the column's name does not tell.</param>
internal sealed class StatusColumn(string name, bool? trueMeansFailed, IEnumerable<string> cells)
{
    private static readonly HashSet<string> True = ["true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar", "ja"];
    private static readonly HashSet<string> False = ["false", "no", "n", "falsch", "faux", "falso", "onwaar", "nein"];

    private static readonly HashSet<string> Failed =
        ["failed", "failure", "fail", "event", "dead", "died", "death", "observed", "exact", "uncensored"];

    private static readonly HashSet<string> Running =
        ["censored", "rightcensored", "c", "s", "suspended", "suspension", "running", "stillrunning", "alive", "survived"];

    // F is FALSE beside T, and a failure beside S or C.
    private readonly Lazy<string?> meaningOfF = new(() =>
        (cells.Any(cell => True.Contains(Keys.Fold(cell))), cells.Any(cell => Running.Contains(Keys.Fold(cell)))) switch
        {
            (true, false) => "false",
            (false, true) => "failed",
            _ => null,
        });

    public static bool Recognizes(string cell) =>
        Keys.Fold(cell) is var word && (word == "f" || Truth(cell) is not null || IsWord(word));

    /// <summary>A time marked as censored must agree with its status.</summary>
    public DataRow Apply(DataRow row, string cell, Place place) => (HasFailed(cell, place), row.IsExact) switch
    {
        (true, true) => row,
        (false, true) => row.AsSurvivor(),
        (bool failed, _) when failed == double.IsFinite(row.Upper) => row,
        _ => throw place.Error($"the mark on the time contradicts the {cell.Quoted()} in {name.Quoted()}."),
    };

    private static bool IsWord(string word) => Failed.Contains(word) || Running.Contains(word);

    private static bool? Truth(string cell) => cell switch
    {
        "1" => true,
        "0" => false,
        _ when NumberText.TryParse(cell, out double number) => number is 0 or 1 ? number == 1 : null,
        _ => True.Contains(Keys.Fold(cell)) ? true : False.Contains(Keys.Fold(cell)) ? false : null,
    };

    private bool HasFailed(string cell, Place place)
    {
        if (cell is "F" or "f")
        {
            cell = meaningOfF.Value ?? throw place.Error($"'F' in {name.Quoted()} may mean FALSE or failed. Write 1 or 0.");
        }

        if (Truth(cell) is bool truth)
        {
            return truth == (trueMeansFailed ?? throw place.Error(
                $"{cell.Quoted()} in {name.Quoted()} is ambiguous, since data sets use that name both ways round. "
                + "Call the column 'status' if 1 is a failure, or 'censored' if 1 is a unit still running."));
        }

        string word = Keys.Fold(cell);
        string coding = trueMeansFailed is false ? "1 (still running) or 0 (failed)" : "1 (failed) or 0 (still running)";
        return IsWord(word) ? Failed.Contains(word) : throw place.Error(
            $"{name.Quoted()} must be {coding}, but is {(cell.Length == 0 ? "empty" : cell.Quoted())}."
            + (cell == "2" ? " If it is coded 1 and 2, as in some of R's data sets, subtract 1." : ""));
    }
}
