using DuckDB.NET.Data;
using Parquet;
using Parquet.Schema;
using SimFarm.Scenarios;
using SimFarm.SimRunner.Reports.Outside;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Reports;

public sealed class SummarizeTests : IDisposable
{
    // The same sums in another order differ by their rounding only.
    private const double Rounding = 1e-12;

    private const string Small = """
        "","rep","method","b","se"
        "1",1,"=1+1",1,1
        "2",2,"=1+1",2,1
        "3",3,"=1+1",6,2
        "4",4,"=1+1",NA,NA
        "5",1,"<b>",2,0.1
        "6",2,"<b>",2.5,NA
        "7",3,"<b>",Inf,1
        """;

    private readonly Workspace folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void FileFromR_GivesTheMeasuresWorkedOutByHand()
    {
        folder.Write("r.csv", Small);
        var rows = Summarize("r.csv", "--estimate", "b", "--se", "se", "--truth", "2", "--by", "method");
        Assert.Equal(["'=1+1 4 1 1", "<b> 3 1 2"], rows.Select(row =>
            $"{row["method"]} {row["replications"]} {row["failed"]} {row["failed_intervals"]}"));

        // The errors are −1, 0 and 4, and the last lies beyond 1.96 · 2.
        (string Column, double Value)[] expected =
        [
            ("bias", 1), ("bias_mcse", Math.Sqrt(7.0 / 3)), ("empirical_se", Math.Sqrt(7)),
            ("empirical_se_mcse", Math.Sqrt(7) / 2),
            ("mse", 17.0 / 3), ("mse_mcse", Math.Sqrt(241) / 3), ("model_se", Math.Sqrt(2)),
            ("model_se_mcse", Math.Sqrt(2) / 4),
            ("cp", 2.0 / 3), ("cp_mcse", Math.Sqrt(2.0 / 27)), ("ail", 1.959963984540054 * 8 / 3),
        ];
        Assert.All(expected, one => Assert.Equal(one.Value, rows[0].Number(one.Column), Rounding));
    }

    [Fact]
    public void Csv_KeepsTheReleasedColumnsInPlace_AndAGroupNamedLikeALaterMeasure()
    {
        folder.Write("r.csv", Small.Replace("method", "median_bias"));
        string output = folder.Succeed(
            "summarize", "r.csv", "--estimate", "b", "--truth", "2", "--by", "median_bias", "--format", "csv").Output;

        string[] header = output.Split('\n')[0].TrimEnd().Split(',');
        Assert.Equal(
            ["empirical_se_mcse", "warning", "median_abs_error", "median_abs_error_mcse", "mae"],
            header.SkipWhile(name => name != "empirical_se_mcse").Take(5));
        Assert.Single(header, "median_bias");
        Assert.Equal(1, Csv.Parse(output).First().Number("median_abs_error"));
    }

    [Fact]
    public void Parquet_AgreesWithTheDatabaseThatWroteIt()
    {
        using var database = new DuckDBConnection("DataSource=:memory:");
        database.Open();
        using var command = database.CreateCommand();
        command.CommandText = $"""
            CREATE TABLE fits AS SELECT (i % 3)::SMALLINT AS n, 'm' || (i % 2) AS method,
                (i % 3 + 0.5)::DECIMAL(4, 1) AS theta,
                CASE WHEN i % 97 > 0 THEN i % 3 + sin(i) END AS est, (est - 1)::FLOAT AS lo, est + 1 AS hi
                FROM range(9000) AS t(i);
            COPY fits TO '{folder.PathOf("fits.parquet")}' (FORMAT parquet, ROW_GROUP_SIZE 2048);
            COPY (SELECT count(*) - count(est) AS failed, avg(est - theta) AS bias, stddev(est) AS empirical_se,
                avg((est - theta) ^ 2) AS mse, avg((lo <= theta AND theta <= hi)::INT) AS cp,
                avg(hi - lo) AS ail, n, method
                FROM fits GROUP BY n, method) TO '{folder.PathOf("expected.csv")}';
            """;
        command.ExecuteNonQuery();
        var rows = Summarize(
            "fits.parquet", "--estimate", "est", "--lower", "lo", "--upper", "hi", "--truth",
            "theta", "--by", "n,method");
        Assert.Equal(6, rows.Count);
        foreach (var expected in Csv.Parse(folder.Read("expected.csv")))
        {
            var row = rows.Single(row => row["n"] == expected["n"] && row["method"] == expected["method"]);
            Assert.All(
                expected.Keys.Take(6), column => Assert.Equal(expected.Number(column), row.Number(column), Rounding));
        }
    }

    [Fact]
    public async Task Parquet_WithRequiredColumns()
    {
        DataField<double> estimates = new("est");
        await using (var file = File.Create(folder.PathOf("fits.parquet")))
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(estimates), file))
        {
            using var group = writer.CreateRowGroup();
            double[] values = [1, 2, 6];
            await group.WriteAsync<double>(estimates, values);
        }

        Assert.Equal(0, estimates.MaxDefinitionLevel);
        Assert.Equal(3, Summarize("fits.parquet", "--estimate", "est", "--truth", "0").Single().Number("bias"));
    }

    [Fact]
    public void Id_PairsTheEstimatorsWhateverTheOrderOfTheLines()
    {
        var errors = Made.Normal(500, seed: 3).Index().ToList();
        string[] lines =
        [
            "rep,method,b",
            .. errors.Select(one => FormattableString.Invariant($"{one.Index},plain,{one.Item}")),
            .. errors.AsEnumerable().Reverse().Select(one =>
                FormattableString.Invariant($"{one.Index},shrunk,{0.99 * one.Item}")),
        ];
        folder.Write("pairs.csv", string.Join('\n', lines));
        string[] command =
            ["summarize", "pairs.csv", "--estimate", "b", "--truth", "0", "--by", "method", "--measures", "mse"];
        Assert.Matches(@"plain +[\d.]+~\s+shrunk +[\d.]+\*", folder.Succeed(command).Output);
        Assert.Matches(@"plain +[\d.]+\s+shrunk +[\d.]+\*", folder.Succeed([.. command, "--id", "rep"]).Output);
    }

    [Theory]
    [InlineData("b,se\n1,1\n2,-1", "in.csv:3: the standard error -1 is negative")]
    [InlineData("b,se\n1,1\nx,1\n2,1", "in.csv:3: 'x' in column 'b'")]
    [InlineData("b,lo,hi\n1,2,0", "in.csv:2: the lower limit 2 is above the upper limit 0")]
    [InlineData("b,rep\n1,1\n2,1", "in.csv:3: rep '1' occurs twice")]
    [InlineData("b,lo\n1,0", "--lower and --upper go together")]
    [InlineData("b,se", "holds no estimates")]
    [InlineData("PAR1 and no more", "this Parquet file cannot be read")]
    public void BadFile_IsExplained(string content, string message)
    {
        string IfPresent(string name) => content.Split(',', '\n').Contains(name) ? name : null;
        var columns = new EstimateColumns("b", "-1", 0.95)
        {
            StandardError = IfPresent("se"),
            Lower = IfPresent("lo"),
            Upper = IfPresent("hi"),
            Id = IfPresent("rep"),
        };
        string path = folder.Write("in.csv", content);
        Assert.Contains(
            message, Assert.Throws<InputException>(() => new OutsideStudy(EstimateFile.Open(path), columns)).Message);
    }

    [Theory]
    [InlineData("rep,b\n1,1\n2,3\nMean,2", 2, 1)]
    [InlineData("rep,method,b\n1,a,1\n1,c,3\nMean,a,1\nMean,c,3", 2, 2)]
    [InlineData("method,b\nmle,1\nmle,2\nmedian,3\nmedian,4", 4, 0)]
    [InlineData("\"b\" \"se\"\n\"7\" 1 1\n\"2\" 3 1", 2, 0)]
    public void OnlyReplications_AreRead(string content, int lines, int notes)
    {
        EstimateFile file = EstimateFile.Open(folder.Write("in.csv", content));
        Assert.Equal((lines, notes), (file.Read([], [file.Column("b", "--estimate")]).Count(), file.Notes.Count));
    }

    [Fact]
    public void MisspeltColumn_IsBadInput()
    {
        folder.Write("r.csv", Small);
        Outcome outcome = folder.Run("summarize", "r.csv", "--estimate", "b", "--truth", "-1", "--by", "mehtod");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no column 'mehtod' for --by. Did you mean 'method'?", outcome.Error);
    }

    private List<Dictionary<string, string>> Summarize(params string[] arguments) =>
        Csv.Parse(folder.Succeed(["summarize", .. arguments, "--format", "csv"]).Output);
}
