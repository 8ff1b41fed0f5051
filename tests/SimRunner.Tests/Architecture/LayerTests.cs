namespace SimFarm.SimRunner.Tests.Architecture;

/// <summary>The folders of a project depend on each other one way.</summary>
public sealed class LayerTests
{
    /// <summary>
    /// For each project under src, its folders from the bottom up, each with those that it may use. A subfolder counts
    /// as a folder of its own, and "." is the project's top folder, which all may use.
    /// </summary>
    private static readonly Dictionary<string, string> Layers = new()
    {
        ["Scenarios"] = """
            .:
            Text:
            Yaml: Text
            Data: Text
            Sections: Text Yaml
            Studies: Text Yaml Sections
            Analyses: Text Yaml Sections Data
            Designs: Text Yaml Sections Studies
            Schema: Text Yaml Sections Data Studies Analyses Designs
            """,
        ["Runner"] = """
            .:
            Files:
            Formatting:
            Hosting:
            Measures:
            Storage: Files Formatting Measures
            Engine: Files Formatting Hosting Measures Storage
            Reports/Tables: Formatting
            Reports/Plots: Formatting
            Reports/Pages: Files Formatting Reports/Tables Reports/Plots
            Reports/Comparison: Formatting Measures Reports/Tables
            Reports/Audit: Formatting Measures Reports/Tables Reports/Comparison
            Reports/Outside: Formatting Measures Storage Reports/Tables Reports/Comparison
            Reports: Formatting Measures Storage Engine Reports/Tables Reports/Comparison
            Reports/StudyReport: Formatting Measures Storage Engine Reports Reports/Tables Reports/Plots
                Reports/Pages Reports/Comparison
            Designing: Formatting Reports/Tables Reports/Plots Reports/Pages
            Fitting: Formatting Reports/Tables Reports/Plots Reports/Pages
            Examples: Formatting Reports/Tables
            Cluster: Files Formatting Hosting Measures Storage Engine Reports
            Queue: Files Formatting Hosting Measures Storage Engine
            Commands: *
            """,
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Folders_UseOnlyWhatTheirLineAllows(string project)
    {
        var faults = new LayerTable(Layers[project]).Faults(ProjectFolders.Of(project));

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("Storage: Files Formatting Measures", "Storage: Files Formatting", "Storage uses Measures")]
    [InlineData("Storage: Files", "Storage: Engine Files", "cycle")]
    [InlineData("Examples: Formatting Reports/Tables", "", "Examples has no line")]
    [InlineData("Files:", "Gone:\nFiles:", "Gone has no code")]
    public void Table_ThatTheCodeBreaksOrThatAllowsACycle_HasFaults(string from, string to, string fault)
    {
        var faults = new LayerTable(Layers["Runner"].Replace(from, to)).Faults(ProjectFolders.Of("Runner"));

        Assert.Contains(faults, one => one.Contains(fault));
    }
}
