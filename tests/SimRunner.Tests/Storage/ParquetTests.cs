using DuckDB.NET.Data;
using SimFarm.SimRunner.Engine;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Engine;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Storage;

/// <summary>DuckDB is the second reader of our files, and an independent calculator of the measures.</summary>
public sealed class ParquetTests : IDisposable
{
    private const string Study = """
        family: weibull
        replications: 20000
        theta: {shape: 1.5, scale: 2}
        censoring: [{scheme: type-1, n: 6, time: 1.1}, {scheme: progressive, n: 12, removals: [2, 0, 0, 0, 0, 0, 3]}]
        targets: [shape, "log(scale)"]
        """;

    private readonly Workspace workspace = new();
    private readonly DuckDBConnection database = new("Data Source=:memory:");

    public ParquetTests()
    {
        workspace.RunHere(Study);
        database.Open();
        Count($"""
            create view summary as from '{workspace.Layout().SummaryParquet}';
            create view estimates as from '{workspace.Layout().Replications}/*.parquet';
            select 0
            """);
    }

    public void Dispose()
    {
        database.Dispose();
        workspace.Dispose();
    }

    [Fact]
    public void SummaryCsv_HoldsExactlyTheRowsOfTheParquetFile()
    {
        Assert.Equal(8, Count("select count(*) from summary"));
        Assert.Equal(8, Count($"""
            create table text as from summary limit 0;
            copy text from '{workspace.Layout().SummaryCsv}' (header);
            select count(*) from (from text intersect from summary)
            """));
    }

    [Fact]
    public void SharedColumns_HaveOneType_WhichRHasToo()
    {
        Assert.Equal(2, Count("""
            select count(*) from (describe summary) join (describe estimates) using (column_name, column_type)
            where (column_name, column_type) in (('series', 'DOUBLE'), ('output', 'INTEGER'))
            """));

        // R reads every large number in a CSV file as a double.
        Assert.Equal(8 * 20000, Count($$"""
            select count(*) from read_csv('{{workspace.Layout().SummaryCsv}}', types = {'series': 'double'})
            join estimates using (series, output)
            """));
    }

    [Fact]
    public void Summary_FollowsFromTheStoredReplications()
    {
        Assert.Equal(4, Count("select count(*) from summary where failed > 0 and cell = 1"));
        Assert.Equal(8, Count("""
            create macro near(a, b) as (a is null and b is null) or abs(a - b) <= 1e-9 * abs(b);
            select count(*) from summary join (
                select series, output, count(distinct replication) as ran, max(replication) as last,
                    count(*) filter (status = 'no-maximum') as none, count(coalesce(estimate, lower)) as usable,
                    avg(estimate - truth) as b, avg((estimate - truth) ^ 2) as m,
                    stddev((estimate - truth) ^ 2) as m_sd,
                    stddev(estimate) as sd, avg(upper - lower) as length,
                    avg((truth between lower and upper)::int) as covered,
                    median(estimate - truth) as mb, median(abs(estimate - truth)) as me, median(upper - lower) as ml
                from estimates join summary using (series, output) group by all) using (series, output)
            where ran = replications and last = ran and none = failed_no_maximum and usable = ran - failed
                and near(bias, b) and near(mse, m) and near(mse_mcse, m_sd / sqrt(usable)) and near(empirical_se, sd)
                and near(ail, length) and near(cp, covered)
                and near(median_bias, mb) and near(median_abs_error, me) and near(median_length, ml)
            """));
    }

    [Fact]
    public void QueryOfTheManual_GivesEachReplicationOfTheSummaryOnce_AfterTheStudyShrank()
    {
        workspace.RunHere(Study.Replace("20000", "150"));
        var query = File.ReadAllText(Repository.PathOf("docs/results.md")).Split("```sql")[1].Split(';')[0];

        Assert.Equal(
            8 * 150, Count($"select count(*) from ({query.Replace("results/short-test", workspace.Layout().Root)})"));
    }

    [Fact]
    public void ResultsFolder_GivesBackTheRowsThatWereWritten()
    {
        var (rows, text) = (ResultsFolder.Open(workspace.PathOf("out")).Rows, new MemoryStream());
        SummaryCsv.Write(rows, SummaryColumns.Of(rows), text);
        Assert.Equal(File.ReadAllBytes(workspace.Layout().SummaryCsv), text.ToArray());
    }

    private long Count(string query)
    {
        // One statement at a time, since each may need what the one before it made.
        using var command = database.CreateCommand();
        object result = null;
        foreach (var statement in query.Split(';'))
        {
            command.CommandText = statement;
            result = command.ExecuteScalar();
        }

        return Convert.ToInt64(result, System.Globalization.CultureInfo.InvariantCulture);
    }
}
