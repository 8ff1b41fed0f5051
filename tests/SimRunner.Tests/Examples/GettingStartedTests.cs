using System.Text.RegularExpressions;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Priors;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Designs;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Examples;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Examples;

public sealed class GettingStartedTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> Names => [.. Example.All.Select(example => example.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Example_IsReadableOutsideTheCheckout(string name)
    {
        Example example = Example.All.Single(known => known.Name == name);
        string[] paths = [.. example.Files("mine.yaml").Select(file => workspace.Write(file.Path, file.Text))];
        Assert.NotEmpty(example.Description);
        Assert.NotNull(example.Command switch
        {
            "run" => StudyReader.Read(paths[0]),
            "fit" => AnalysisReader.Open(paths[0]),
            _ => (object)DesignReader.Read(paths[0]),
        });
    }

    [Theory]
    [InlineData("study", "--replications 32")]
    [InlineData("analysis", "--format text")]
    [InlineData("plan", "--format text")]
    public void New_WritesAStarterThatRunsAsItSays(string starter, string options)
    {
        string next = Regex.Match(workspace.Succeed("new", starter).Error, "Next: simfarm (.*)").Groups[1].Value.Trim();
        Assert.NotEmpty(workspace.Succeed($"{next} {options}".Split(' ')).Output);
    }

    [Fact]
    public void New_ReplacesAnEditedFileOnlyWhenForced()
    {
        workspace.Write("mine.yaml", "my work");
        Assert.Equal((2, "my work"), (workspace.Run("new", "mine.yaml").ExitCode, workspace.Read("mine.yaml")));
        workspace.Succeed("new", "mine.yaml", "--force");
        Assert.Contains("simfarm run mine.yaml", workspace.Read("mine.yaml"));
    }

    [Theory]
    [InlineData("new", "quikstart", "Did you mean 'quickstart'?")]
    [InlineData("list", "familes", "Did you mean 'families'?")]
    public void Misspelling_GetsAHint(string command, string name, string hint)
    {
        Outcome outcome = workspace.Run(command, name);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(hint, outcome.Error);
    }

    [Fact]
    public void List_ShowsEveryCatalogue_WithTheFamiliesFormulas()
    {
        string list = Regex.Replace(workspace.Succeed("list").Output, @"\s+", " ");
        string[] expected =
        [
            .. FamilyCatalog.All.SelectMany(family => new[] { family.Name, family.Formula }),
            .. SchemeCatalog.All.SelectMany(scheme => scheme.Aliases.Append(scheme.Name).Append(scheme.Citation ?? "")),
            .. Estimators.Methods.MethodCatalog.BuiltIn.All.Select(method => method.Name),
            .. PriorCatalog.All.Select(prior => prior.Usage),
        ];
        Assert.All(expected, item => Assert.Contains(item, list));
    }

    public void Dispose() => workspace.Dispose();
}
