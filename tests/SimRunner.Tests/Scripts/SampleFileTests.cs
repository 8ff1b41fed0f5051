using Parquet;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Studies;
using SimFarm.SimRunner.Samples;
using SimFarm.SimRunner.Storage;
using SimFarm.SimRunner.Tests.Reports;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Scripts;

public sealed class SampleFileTests
{
    private const string Groups = """
        family: exponential
        parameters: [a, b]
        groups: {low: {scale: a}, high: {scale: b}}
        theta: {a: 2, b: 1}
        censoring: {scheme: type-2, n: [5, 6], r: 3}
        intervals: []
        replications: 35

        """;

    [Fact]
    public void Csv_HoldsTheSamplesThatTheMethodsSee_AndNeedsNoScript()
    {
        using var workspace = new Workspace();
        workspace.Succeed("samples", workspace.Write("a.yaml", Groups + "methods: [in_a_script]"), "--out", "a.csv");
        var rows = Csv.Parse(workspace.Read("a.csv"));

        Assert.Equal(["cell", "replication", "lower", "upper", "count", "group"], rows[0].Keys);
        foreach (Cell cell in StudyReader.Parse(Groups, "a.yaml").Cells)
        {
            // The exponential's MLE is the total time on test over the failures. The search stops well within 1e-6.
            IEnumerable<double> byHand = rows.Where(row => row["cell"] == $"{cell.Number}" && row["group"] == "low")
                .GroupBy(row => row["replication"], (_, own) =>
                    own.Sum(row => row.Number("lower") * row.Number("count")) / own.Count(row => row["upper"] != ""));
            double[] estimates = new Simulator().Run(cell.Experiment, cell.Estimators[0], 0, 35)[0].Value;
            Assert.Equal(estimates, byHand, (one, other) => Math.Abs((one / other) - 1) < 1e-6);
        }
    }

    [Fact]
    public async Task Parquet_HoldsWhatTheCsvDoes()
    {
        Study study = StudyReader.Parse(Groups, "a.yaml");
        using MemoryStream csv = new(), parquet = new();
        new SampleFile(study).WriteCsv(csv, default);
        new SampleFile(study).WriteParquet(parquet, default);
        var rows = Csv.Parse(System.Text.Encoding.UTF8.GetString(csv.ToArray()));

        await using var reader = await ParquetReader.CreateAsync(parquet);
        using var group = reader.OpenRowGroupReader(0);
        Assert.Equal(rows[0].Keys, reader.Schema.DataFields.Select(field => field.Name));
        Assert.All(reader.Schema.DataFields, field => Assert.Equal(
            rows.Select(row => row[field.Name]), ParquetValues.Read(group, field).Select(value => $"{value}")));
    }
}
