using System.Text;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace SimFarm.SimRunner.Tests.Reports;

/// <summary>Tables as files for a paper: the user's words, the stacked cell, Word, and the `tables` section.</summary>
public sealed class ManuscriptTests : IDisposable
{
    private const string Study = """
        family: exponential
        theta: {scale: 2}
        censoring: {scheme: type-2, n: 20, r: [5, 10, 15]}
        replications: 50

        """;

    private static readonly Findings Points =
        Made.Points(("mle", [1, 2, 3, double.NaN]), ("mps", [2e9, 3e9, 4e9, 5e9]));

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void StackedCell_HasTheMeanOverItsMse()
    {
        Table table = ChosenTables.Build(Points, new() { Stack = true, Digits = 2 }, new()).Single();
        Assert.Equal(["2.00", "(4.67)"], table.Rows.Take(2).Select(row => row.Entries[0].Text));
        Assert.Equal([false, true, false, true], table.Rows.Select(row => row.IsStacked));
        Assert.Equal(["Method"], table.Side);
    }

    [Fact]
    public void LongTable_IsCutBetweenItsCells_AndRepeatsTheirLabels()
    {
        var rows = Enumerable.Range(0, 140).Select(index => new Row([$"cell {index / 7}", $"{index}"], [new("1")])
        {
            Above = index % 7 == 0 ? Break.Block : Break.None,
            Repeated = 1,
        });
        List<Table> pages = [.. new TablePages(548, 345).Split(new Table("", ["", ""], [new("x")], [.. rows]), "")];
        Assert.Equal(
            rows.Select(row => row.Labels[1]), pages.SelectMany(page => page.Rows).Select(row => row.Labels[1]));
        Assert.All(pages, page => Assert.Equal((35, 0), (page.Rows.Count, page.Rows[0].Repeated)));
    }

    [Fact]
    public void OwnHeadings_ReplaceNamesButNoOrdinaryWords()
    {
        var table = new Table("AIL for a over 5 replications: (a, α) = (1, 2).", ["(a, α)"], [new("MLE", "AIL")], [])
        {
            Remarks = ["Only a few."],
        };
        var choices =
            new TableChoices { Headings = [new("ail", "ACL"), new("a", @"$\hat\theta_1$"), new("alpha", "a")] };
        string text = Encoding.UTF8.GetString(new Printout("markdown", null, choices).Render([table]));
        Assert.StartsWith("ACL for θ\u0302₁ over 5 replications: (θ\u0302₁, a) = (1, 2).", text);
        Assert.Contains("| (θ\u0302₁, a) | MLE ACL |", text);
        Assert.Contains("Only a few.", text);
    }

    [Fact]
    public void WordFile_IsValidForTheOpenXmlSdk_AndHasItsMarks()
    {
        var choices = new TableChoices { Stack = true, Landscape = true, Caption = "<A & B>" };
        using var bytes = new MemoryStream(
            new Printout("docx", null, choices).Render(ChosenTables.Build(Points, choices, new())));
        using var document = WordprocessingDocument.Open(bytes, isEditable: false);
        Word.Body body = document.MainDocumentPart.Document.Body;

        Assert.Empty(new OpenXmlValidator().Validate(document).Select(fault => fault.Description));
        Assert.Equal("Table 1. <A & B>", body.FirstChild.InnerText);
        Assert.Equal("(4.7)", body.Descendants<Word.Bold>().Single().Parent.Parent.InnerText);
        Assert.Contains(
            body.Descendants<Word.VerticalTextAlignment>(), raised => raised.Parent.Parent.InnerText == "9");
    }

    [Fact]
    public void TablesSection_IsWrittenByOneCommand_AndItsEditRedoesNoWork()
    {
        const string Tables = """
            tables:
              format: [latex, markdown]
              headings: {ail: ACL}
              lengths: {measures: ail, where: [r=5,15], label: "tab:acl"}
              usual: {format: docx}
            """;
        workspace.RunHere(Study);
        string[] parts = workspace.Parts();
        string file = workspace.Write("study.yaml", Study + Tables);

        Assert.Equal(0, SimFarmApp.Run(["table", workspace.PathOf("out"), "--study", file]));
        Assert.Equal(
            ["lengths.md", "lengths.tex", "usual.docx"],
            Directory.GetFiles(workspace.PathOf("out/tables")).Select(Path.GetFileName).Order());
        Assert.Contains(@"\label{tab:acl}", workspace.Read("out/tables/lengths.tex"));
        Assert.Matches(@"(?s)\(ACL\).*\(20, 5\)[^(]*\(20, 15\)", workspace.Read("out/tables/lengths.md"));

        workspace.RunHere(Study + Tables);
        Assert.Equal(parts, workspace.Parts());
    }

    [Theory]
    [InlineData("{one: {measures: msee}}", "there is no measure 'msee'")]
    [InlineData("{captoin: Results}", "Did you mean 'caption'?")]
    [InlineData("{../up: {stack: true}}", "becomes that of a file")]
    [InlineData("{one: {}, One: {}}", "two tables are named")]
    [InlineData("{ranks: {ranks: true}}", "a table needs another name")]
    [InlineData("{label: x, one: {}, two: {}}", "of its own")]
    public void MistakeInTheTablesSection_IsFoundBeforeTheRun(string section, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => StudyReader.Parse($"{Study}tables: {section}", "s.yaml")).Message);

    [Theory]
    [InlineData("fit", "scenarios/analyses/insulation.yaml", "out.tex", @"\simfarmtable{\caption{")]
    [InlineData("design", "scenarios/plans/progressive.yaml", "out.md", "Best plan")]
    [InlineData("describe", "scenarios/quickstart.yaml", "out.docx", "word/document.xml")]
    public void OtherCommands_WriteTheFormatOfTheFilesEnding(string command, string input, string file, string text)
    {
        Assert.Equal(0, SimFarmApp.Run([command, Repository.PathOf(input), "--out", workspace.PathOf(file)]));
        Assert.Contains(text, workspace.Read(file));
    }

    [Theory]
    [InlineData("times.csv")]
    [InlineData("study.yaml")]
    public void Out_DoesNotReplaceAnInput(string name)
    {
        var (data, target) = (workspace.Write("times.csv", "1\n2\n4\n"), workspace.Write(name, "1\n2\n4\n"));
        Assert.Equal(2, SimFarmApp.Run(["fit", data, "--family", "exponential", "--out", target]));
        Assert.Equal("1\n2\n4\n", workspace.Read(name));
    }
}
