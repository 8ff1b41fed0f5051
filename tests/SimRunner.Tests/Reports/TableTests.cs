using System.CommandLine;
using System.Globalization;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

[Collection(nameof(SharedStudy))]
public class TableTests(SharedStudy study)
{
    private List<Dictionary<string, string>> Summary => Csv.Parse(study.Workspace.Read("out/summary.csv"));

    [Fact]
    public void Default_HasTheDesignDownTheSideAndTwoTables()
    {
        string text = study.Table("--width", "400");
        Assert.Matches(@"(?m)^Bias and mean squared error \(MSE\) over 200 replications", text);
        Assert.Matches(@"(?m)^Average interval length \(AIL\) and coverage probability \(CP\) of 95% intervals", text);
        Assert.Matches(@"(?m)^λ +\(n, time\) +weight +Target +Bias +MSE +Bias +MSE", text);
        Assert.Matches(
            @"(?m)^[a-z]+  Leaves out [0-9–]+ of 200 replications, in which the method failed \(no-maximum\)[.:]",
            text);
        Assert.All(SharedStudy.Names, name => Assert.Contains(name, text));
    }

    [Fact]
    public void Run_EndsWithTheFirstCells()
    {
        Assert.Contains("Bias and mean squared error (MSE)", study.RunOutput);
        Assert.Contains("of 18 cells; `simfarm table` prints them all", study.RunOutput);
    }

    [Fact]
    public void EveryEntry_IsItsSummaryValue()
    {
        var table = Csv.Parse(
            study.Table("--format", "csv", "--rows", "cell,target,estimator", "--digits", "9", "--mcse"));
        Assert.Equal(Summary.Count, table.Count);
        foreach (var row in Summary)
        {
            string[] keys = ["cell", "target", "method", "prior", "loss", "interval"];
            var shown = table.Single(line => keys.All(key => line[key].TrimStart('\'') == row[key].TrimStart('\'')));
            foreach (string column in new[] { "bias", "mse", "mse_mcse", "ail", "cp", "cp_mcse" })
            {
                Assert.Equal(row[column] == "", shown[column] == "");
                Assert.True(row[column] == "" || Math.Abs(row.Number(column) - shown.Number(column)) <= 5.1e-10);
            }
        }
    }

    [Fact]
    public void Best_IsTheSmallestMse()
    {
        var table = Csv.Parse(study.Table(
            "--format", "csv", "--measures", "mse", "--rows", "cell,estimator", "--where", "n=20",
            "--where", "target=λ"));
        var expected = Summary.Where(row => row["n"] == "20" && row["target"] == "lambda" && row["mse"] != "")
            .GroupBy(row => row["cell"], (cell, rows) => (cell, rows.MinBy(row => row.Number("mse"))["prior"]));
        Assert.Equal(expected, table.Where(row => row["best"] != "").Select(row => (row["cell"], row["prior"])));
    }

    [Fact]
    public void RowsColumnsAndFilters_CanBeChosen()
    {
        string[] lines = study.Table(
            "--format", "markdown", "--rows", "estimator", "--columns", "n", "--measures", "rmse", "--best", "none",
            "--digits", "2", "--where", "n>4", "--where", "lambda=2.0", "--where", "weight=1", "--where",
            "target=lambda", "--where", "prior=a_b & 5%")
            .Split('\n').Where(line => line.StartsWith('|')).ToArray();
        var mle = Summary.First(row => row["n"] == "20" && row["true_lambda"] == "2" && row["method"] == "mle");
        Assert.Equal(4, lines.Length);
        Assert.EndsWith("| n = 20 |", lines[0].TrimEnd());
        Assert.Contains($"| {mle.Number("rmse").ToString("F2", CultureInfo.InvariantCulture)}", lines[2]);
    }

    [Fact]
    public void Split_RepeatsTheMleBesideEachPrior()
    {
        string[] headers = [.. study.Table("--format", "markdown", "--split", "prior", "--measures", "mse").Split('\n')
            .Where(line => line.Contains("| Target |"))];
        Assert.Equal(SharedStudy.Names.Length, headers.Length);
        Assert.All(headers, header => Assert.Contains("| MLE | Quadrature |", header));
    }

    [Theory]
    [InlineData("--measures", "msee", "Did you mean 'mse'?")]
    [InlineData("--rows", "wieght", "Did you mean 'weight'?")]
    [InlineData("--where", "n=11", "no result has n '11'")]
    [InlineData("--where", "n", "is no condition")]
    [InlineData("--format", "latx", "Did you mean 'latex'?")]
    [InlineData("--digits", "99", "--digits must be from 0 to 15")]
    public void BadOption_IsExplained(string option, string value, string message)
    {
        var command = TableCommand.Create(Estimators.Methods.MethodCatalog.BuiltIn)
            .Parse([study.Workspace.PathOf(SharedStudy.Folder), option, value]);
        var unhandled = new InvocationConfiguration { EnableDefaultExceptionHandler = false };
        Assert.Contains(message, Assert.Throws<InputException>(() => command.Invoke(unhandled)).Message);
    }

    [Fact]
    public void FolderWithoutReplications_SaysThatItsTestIsUnpaired()
    {
        using var copy = new Workspace();
        foreach (string file in new[] { "manifest.json", "summary.parquet" })
        {
            File.Copy(study.Workspace.PathOf($"out/{file}"), copy.PathOf(file));
        }

        Assert.Contains("in an unpaired test", copy.Succeed("table", ".", "--format", "markdown").Output);
        copy.Succeed("report", ".");
        Assert.Contains("need every replication", copy.Read("report.html"));
    }

    [Theory]
    [InlineData("markdown", "<script>", "&lt;script&gt;")]
    [InlineData("markdown", "a_b & 5%|*x*", @"a\_b &amp; 5%\|\*x\*")]
    [InlineData("latex", "a_b & 5%", @"a\_b \& 5\%")]
    [InlineData("latex", "<script>", "$<$script$>$")]
    [InlineData("latex", @"\input{x}", @"\textbackslash{}input\{x\}")]
    [InlineData("csv", "=1+1", "'=1+1")]
    [InlineData("csv", "@SUM(1,2)", "\"'@SUM(1,2)\"")]
    [InlineData("text", "[red]a\u001b[2Jb", "[red]a [2Jb")]
    public void AwkwardName_StaysText(string format, string name, string written)
    {
        var chosen = Enum.Parse<TableFormat>(format, ignoreCase: true);
        var request = new TableRequest { Rows = ["method"], Flat = chosen == TableFormat.Csv };
        using var output = new StringWriter();
        TableWriter.Write(new ResultTables(Made.Points((name, [1, 2, 4])), request).Build(), chosen, output);
        Assert.Contains(written, output.ToString());
    }
}
