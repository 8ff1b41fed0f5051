using System.Globalization;
using System.Text.RegularExpressions;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

[Collection(nameof(SharedStudy))]
public class LatexTests(SharedStudy study)
{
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
        @"\documentclass[12pt]{article}\usepackage[margin=1in]{geometry}\usepackage{booktabs,longtable}\begin{document}"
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

    /// <summary>Fails on any error, missing glyph or table wider than the page.</summary>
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
        Assert.DoesNotMatch(@"Missing character.*|Overfull \\hbox.*", log);
        return log;
    }
}
