using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Measures;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>
/// Folders that release 1.0.0 wrote for one study: finished, killed halfway, and in three shards before the merge.
/// Never make them again. A new release gets folders of its own beside them.
/// </summary>
internal static class Released
{
    public const int Numerics = 2;

    public static string Study => File.ReadAllText(Path.Combine(Folder("finished"), "study.yaml"));

    public static IReadOnlyList<SummaryRow> Rows => ResultsFolder.Open(Folder("finished")).Rows;

    public static string Folder(string name) =>
        Repository.PathOf($"tests/SimRunner.Tests/Storage/release-1.0.0/{name}");

    /// <summary>Copies one of them to "out".</summary>
    public static void CopyReleased(this Workspace workspace, string name) => workspace.CopyFolder(Folder(name));

    public static void CopyFolder(this Workspace workspace, string folder)
    {
        foreach (var file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            var copy = workspace.Write(Path.Combine("out", Path.GetRelativePath(folder, file)), "");
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }
    }

    /// <summary>A line for each row, with the measures that the release has.</summary>
    public static List<string> Lines(IEnumerable<SummaryRow> rows)
    {
        string[] measures = ["mean", "bias", "mse", "rmse", "empirical_se", "ail", "cp", "mean_lower", "mean_upper"];
        return [.. rows.Select(row =>
            $"{row.Cell} {string.Join(' ', row.Design)} {row.Method} {row.Prior} {row.Target} "
            + $"{row.Loss} {row.Interval} "
            + $"{row.Truth} {row.Replications} {row.Failed} {row.Boundary} {string.Join(' ', row.Failures)} {row.Key} "
            + string.Join(' ', measures.Where(row.Measures.ContainsKey).Select(name => (name, row.Measures[name]))))];
    }
}
