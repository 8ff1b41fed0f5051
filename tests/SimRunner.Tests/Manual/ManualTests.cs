using System.Reflection;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Sections;
using SimFarm.SimRunner.Tests.Support;
using Xunit.Sdk;

namespace SimFarm.SimRunner.Tests.Manual;

public sealed class ManualTests
{
    public static TheoryData<string> Pages => [.. ManualPage.Paths];

    [SkippableTheory]
    [MemberData(nameof(Pages))]
    public void Examples_WorkAsShown(string page)
    {
        using var reader = new Walkthrough();
        foreach (CodeBlock block in new ManualPage(page).Blocks)
        {
            reader.Follow(block);
        }
    }

    [SkippableTheory]
    [InlineData("yaml", "replicatons: 5")]
    [InlineData("sh", "simfarm list --wide")]
    [InlineData("console", "$ simfarm list nonsense")]
    [InlineData("console", "$ simfarm list weibull\n  lognormal ...")]
    public void WrongExample_IsCaught(string language, string text)
    {
        OutsideProgram.Require("sh");
        using var reader = new Walkthrough();
        Assert.ThrowsAny<XunitException>(() => reader.Follow(new CodeBlock("page", language, text)));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_LeadSomewhere(string page) => Assert.All(new ManualPage(page).LocalLinks, link =>
    {
        string[] parts = link.Split('#');
        string target = parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0]);
        Assert.True(Path.Exists(Repository.PathOf(target)));
        if (parts is [_, string anchor])
        {
            Assert.Contains(anchor, new ManualPage(target).Anchors);
        }
    });

    [Fact]
    public void References_NameEveryKeyFamilyAndFunction()
    {
        string[] names =
        [
            .. FileKind.Study.Keys, .. FamilySection.TypedKeys, .. ParameterSection.DomainNames,
            .. Formula.FunctionNames,
            .. FamilyCatalog.WithDiscrete.Select(family => family.Name),
            .. GeneratorCatalog.All.Select(generator => generator.Name),
        ];
        string pages = Text("study-file") + Text("families") + Text("discrete");
        Assert.All(names, name => Assert.Matches($"`{name}[`(]", pages));
        Assert.All(DataSection.Keys, key => Assert.Contains($"`{key}`", Text("data-files")));
    }

    [Fact]
    public void LimitsPage_StatesEveryLimit()
    {
        long[] limits =
        [
            .. typeof(Limits).GetFields(BindingFlags.Public | BindingFlags.Static)
                .Where(field => field.Name != nameof(Limits.Megabyte))
                .Select(field => Convert.ToInt64(field.GetValue(null), null)),
            Formula.MaxLength, Formula.MaxDepth, Model.MaxParameters,
            .. Estimators.Methods.MethodCatalog.BuiltIn.All.SelectMany(method => method.Options)
                .Where(option => option.Words is []).Select(option => option.Maximum),
        ];
        Assert.All(limits, limit => Assert.Contains(
            limit % Limits.Megabyte == 0 ? $"| {limit / Limits.Megabyte} MB |" : $"| {limit:N0} |", Text("limits")));
    }

    private static string Text(string page) => File.ReadAllText(Repository.PathOf($"docs/{page}.md"));
}
