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
        ["Estimators"] = """
            .:
            Numerics:
            Samples: Numerics
            Formulas/Algebra: *
            Formulas/Compiling: *
            Formulas/Routines: Numerics Formulas/Algebra Formulas/Compiling
            Formulas/Parsing: Numerics Formulas/Algebra
            Formulas/Functions: *
            Formulas: *
            Families: Formulas Formulas/Algebra Formulas/Parsing
            Families/BuiltIn: Families
            Outcomes: Formulas/Algebra Numerics Families
            Models/Definitions: Formulas Formulas/Algebra Formulas/Parsing Families
            Models: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Formulas/Parsing Families
                Formulas/Functions Formulas/Routines Families/BuiltIn Models/Definitions
            Models/Composition: Numerics Samples Formulas Formulas/Algebra Families Models/Definitions Models
            Priors: Numerics Formulas Formulas/Algebra Formulas/Compiling Formulas/Parsing Families Models
            Targets/Integrals: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Families Families/BuiltIn
                Models Models/Composition Formulas/Routines
            Targets: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Formulas/Parsing Families Models
                Models/Definitions Models/Composition Targets/Integrals
            Objectives: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Families Outcomes Models
            Objectives/Distances: Numerics Samples Formulas/Algebra Formulas/Compiling Families Outcomes Models
                Objectives
            Objectives/Moments: Numerics Samples Formulas/Algebra Formulas/Compiling Families Outcomes Models Objectives
                Objectives/Distances Targets/Integrals
            Search: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Families Outcomes Models Targets
                Objectives Models/Definitions
            Posteriors: Numerics Samples Formulas Formulas/Algebra Formulas/Compiling Families Outcomes Models Priors
                Objectives Search
            Censoring: Numerics Samples Formulas Formulas/Parsing Families Families/BuiltIn Models
            Censoring/Sampling: Numerics Samples Formulas Formulas/Algebra Models Censoring
            Censoring/Schemes: Censoring Censoring/Sampling
            Censoring/Groups: Numerics Samples Models Censoring
            Censoring/Cutting: Numerics Censoring Censoring/Sampling Censoring/Groups
            Censoring/Observed: Numerics Samples Formulas/Algebra Models/Definitions Models Censoring Censoring/Schemes
                Censoring/Groups Models/Composition Censoring/Sampling
            Methods: Numerics Samples Outcomes Models Priors Targets Search Censoring Censoring/Observed
                Formulas Models/Definitions
            Methods/Bayesian: *
            Methods/Sampling: *
            Methods/Integration: *
            Methods/Approximations: *
            Methods/Frequentist: *
            Methods/Compound: *
            Methods/BuiltIn: Methods Methods/Bayesian Methods/Sampling Methods/Integration Methods/Approximations
                Methods/Frequentist
            Simulation: Numerics Samples Formulas Formulas/Algebra Outcomes Models Targets Objectives Search Censoring
                Censoring/Observed Methods Methods/Frequentist Methods/Compound Priors
                Formulas/Compiling Families Models/Definitions
                Models/Composition
            Extension: Numerics Samples Families Outcomes Models Targets Search Censoring Censoring/Observed
                Methods Methods/Frequentist Formulas Formulas/Algebra Models/Definitions Models/Composition
            GoodnessOfFit: Numerics Samples Censoring Censoring/Observed
            Design/Information: Numerics Formulas Formulas/Algebra Formulas/Compiling Families Models
            Design/Averaging: Numerics Formulas Formulas/Compiling Models Priors Design/Information
            Design: Numerics Formulas Families Models Priors Targets Censoring Design/Information Design/Averaging
            Design/OfModels: *
            """,
        ["Scenarios"] = """
            .:
            Text:
            Yaml: Text
            Data: Text
            Sections: Text Yaml
            Studies: Text Yaml Sections
            Analyses: Text Yaml Sections Data Studies
            Designs: Text Yaml Sections Studies
            Descriptions: Text Yaml Sections Studies Analyses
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
            Samples: Formatting Storage
            Scripts: Formatting Samples
            Reports/Tables: Formatting
            Reports/Drawing: Formatting
            Reports/Plots: Formatting Reports/Drawing
            Reports/Pages: Files Formatting Reports/Tables Reports/Drawing Reports/Plots
            Reports/Comparison: Formatting Measures Reports/Tables
            Reports/Sensitivity: Formatting Measures Reports/Tables Reports/Comparison
            Reports/Audit: Formatting Measures Reports/Tables Reports/Comparison
            Reports/Outside: Formatting Measures Storage Reports/Tables Reports/Comparison
            Reports: Formatting Measures Storage Engine Reports/Tables Reports/Comparison
            Reports/StudyReport: Formatting Measures Storage Engine Reports Reports/Tables Reports/Plots
                Reports/Pages Reports/Comparison Reports/Sensitivity
            Designing: Formatting Reports/Tables Reports/Plots Reports/Pages Reports/Comparison
            Fitting: Formatting Reports/Tables Reports/Plots Reports/Pages Reports/Comparison
            Fitting/Cuts: Formatting Reports/Tables Reports/Pages Fitting
            Describing: Formatting Reports/Tables Reports/Plots Reports/Pages Reports/Comparison Fitting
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
