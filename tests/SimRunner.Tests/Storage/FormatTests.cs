using SimFarm.Scenarios;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>The fixture has numerics version 1, which no later build computes. Never make it again.</summary>
public sealed class FormatTests
{
    private static readonly string Fixture = Repository.PathOf("tests/SimRunner.Tests/Storage/format-1");

    [Fact]
    public void FolderOfFormat1_GivesItsSummaryAndReplications()
    {
        var folder = ResultsFolder.Open(Fixture);

        Assert.Equal((1, 8, true), (folder.Manifest.FormatVersion, folder.Rows.Count, folder.IsComplete));
        Assert.Contains(folder.Rows, row => row.Failed > 0);
        Assert.All(folder.Rows, row =>
        {
            var values = folder.Replications(row).SelectMany(batch => batch.Value.ToArray()).ToList();
            Assert.Equal((50, row.Failed), (values.Count, values.Count(double.IsNaN)));
            Assert.Equal(
                row.Measures[row.Interval is null ? "mean" : "mean_lower"].Value,
                values.Where(double.IsFinite).Average(),
                1e-12);
        });
    }

    [Fact]
    public void FolderOfALaterFormat_IsNeitherReadNorWritten()
    {
        using var workspace = new Workspace();
        var manifest = File.ReadAllText(Path.Combine(Fixture, "manifest.json"));
        workspace.Write("out/manifest.json", manifest.Replace("\"format_version\": 1", "\"format_version\": 999"));

        Assert.Contains(
            "newer SimFarm", Assert.Throws<InputException>(() => ResultsFolder.Open(workspace.PathOf("out"))).Message);
        Assert.Throws<InputException>(() => workspace.RunHere(Studies.Small, fresh: true));
    }
}
