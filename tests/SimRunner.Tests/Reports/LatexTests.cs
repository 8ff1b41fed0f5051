using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Reports;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

[Collection(nameof(SharedStudy))]
public class LatexTests(SharedStudy study)
{
    private static readonly Lazy<string> Shipped = new(ShippedTables);

    /// <summary>Without graphicx, so that no table is scaled down to fit.</summary>
    [SkippableTheory]
    [InlineData("onecolumn")]
    [InlineData("twocolumn")]
    public void TablesOfTheShippedStudies_FitThePlainArticle(string columns) =>
        Assert.Contains("Output written", Compile(Shipped.Value, Article(columns, "booktabs")));

    [SkippableFact]
    public void LandscapeAndLongTables_FitTwoColumns()
    {
        Findings findings = Stored("mansour-2022");
        var own = new TableChoices { Caption = @"With $\hat\beta_1$ & 5%", Headings = [new("mle", @"$\mathrm{ML}$")] };
        TableChoices[] layouts =
        [
            own with { Name = "a", Landscape = true },
            own with { Name = "b", Longtable = true, Stack = true },
            own with { Name = "c", Landscape = true, Longtable = true },
        ];
        string tables = string.Concat(layouts.Select(choices => Latex(findings, choices)));
        Assert.Contains(@"\caption{With ${\hat\beta_1}$ \& 5\%. ", tables);
        Assert.Contains(
            "Output written", Compile(tables, Article("twocolumn", "booktabs,rotating,longtable,pdflscape")));
    }

    [SkippableFact]
    public void Tables_CompileAloneAndBreakAcrossPages()
    {
        string log = Compile(study.Table("--format", "latex", "--mcse", "--measures", "mean,bias,mse,ail,cp"), null);
        Assert.InRange(
            int.Parse(Regex.Match(log, @"\((\d+) pages").Groups[1].Value, CultureInfo.InvariantCulture), 3, 30);
    }

    [SkippableFact]
    public void Tables_CompileInsideAManuscript() => Assert.Contains("After the tables", Compile(
        study.Table("--format", "latex"),
        @"\documentclass[12pt]{article}\usepackage[margin=1in]{geometry}\usepackage{booktabs}\begin{document}"
        + @"\input{tables}\typeout{After the tables}\end{document}"));

    [SkippableFact]
    public void Audit_Compiles()
    {
        var (results, published) = ("results/sathyareji-2022", "scenarios/published/sathyareji-2022.csv");
        Outcome audit = study.Workspace.Succeed(
            "audit", Repository.PathOf(results), Repository.PathOf(published), "--format", "latex");
        Assert.Contains("Output written", Compile(audit.Output, null));
    }

    [SkippableFact]
    public void AnyCharacterInAName_Compiles()
    {
        var letters = Enumerable.Range(1, 0x400).Concat([0x2013, 0x2080, 0x2212, 0x4E2D]).Select(code => (char)code);
        Findings findings = Made.Points(
            [.. letters.Chunk(6).Select(name => (new string(name), new double[] { 1, 2, 4 })), ("😀", [1, 2])]);
        using var output = new StringWriter();
        TableWriter.Write(
            new ResultTables(findings, new TableRequest { Rows = ["method"] }).Build(), TableFormat.Latex, output);
        Assert.Contains("Output written", Compile(output.ToString(), null));
    }

    private static string Article(string columns, string packages) =>
        $@"\documentclass[{columns}]{{article}}\usepackage{{{packages}}}"
        + @"\begin{document}Before.\input{tables}After.\end{document}";

    private static Findings Stored(string paper) =>
        StudyFindings.Of(ResultsFolder.Open(Repository.PathOf($"results/{paper}")));

    private static string Latex(Findings findings, TableChoices choices) => Encoding.UTF8.GetString(
        new Printout("latex", null, choices)
            .Render(ChosenTables.Build(findings, choices, TableRequest.UsualFor(findings))));

    /// <summary>The papers' from their stored summaries, and the others from a few replications.</summary>
    private static string ShippedTables() => string.Concat(
        from folder in (string[])["scenarios", "scenarios/models"]
        from file in Directory.GetFiles(Repository.PathOf(folder), "*.yaml").Order()
        where Regex.IsMatch(File.ReadAllText(file), "^theta:", RegexOptions.Multiline)

        let name = Path.GetFileNameWithoutExtension(file)
        select Latex(
            Directory.Exists(Repository.PathOf($"results/{name}")) ? Stored(name) : Run(file), new() { Name = name }));

    private static Findings Run(string file)
    {
        using var workspace = new Workspace();
        Study few = StudyReader.Read(file, new StudyOverrides(Replications: 4));
        new StudyRun(few, workspace.Layout(), 1, null, false).Execute(_ => { }, default);
        return StudyFindings.Of(ResultsFolder.Open(workspace.Layout().Root)) with { Replicates = null };
    }

    /// <summary>Fails on any error, missing glyph or table larger than the page.</summary>
    private static string Compile(string tables, string? manuscript)
    {
        string pdflatex = OutsideProgram.Require("pdflatex");
        using var folder = new Workspace();
        string main = folder.Write("tables.tex", tables);
        main = manuscript is null ? main : folder.Write("paper.tex", manuscript);
        Outcome outcome = folder.RunProgram(
            pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", Path.GetFileName(main));
        Assert.True(outcome.ExitCode == 0, outcome.Output);
        string log = File.ReadAllText(Path.ChangeExtension(main, "log"));
        Assert.DoesNotMatch(@"Missing character.*|Overfull \\[hv]box.*|Float too large.*|.*multiply defined", log);
        return log;
    }
}
