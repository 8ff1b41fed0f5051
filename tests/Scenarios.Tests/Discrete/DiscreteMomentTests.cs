using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Discrete;

public class DiscreteMomentTests
{
    private const string Counts = "1,7\n2,9\n3,6\n4,3\n6,2\n9,1\n14,1\n";

    // The last step of the search leaves about eight digits, and fewer where the equations are nearly alike.
    private const double Tolerance = 1e-6;

    /// <summary>The samples are so small that some have only zeros, or too little variance, and thus no root.</summary>
    [Theory]
    [InlineData("poisson", "{lambda: 0.2}")]
    [InlineData("geometric", "{prob: 0.1}")]
    [InlineData("negative-binomial", "{size: 2, prob: 0.4}")]
    public void EveryReplication_HasTheClosedForm(string family, string theta)
    {
        const int replications = 32, units = 11;
        Cell cell = StudyReader.Parse(
            $"family: {family}\ntheta: {theta}\ncensoring: {{scheme: complete, n: {units}}}\nmethods: [moments]",
            "s.yaml").Cells[0];
        var simulator = new Simulator();
        OutputColumn first = simulator.Run(cell.Experiment, cell.Estimators[0], 0, replications)[0];
        for (int k = 0; k < replications; k++)
        {
            var rows = simulator.DrawByLaw(cell.Experiment, k).ByLaw[0].Observations;
            double mean = rows.Sum(row => row.Count * row.Lower) / units;
            double variance = rows.Sum(row => row.Count * Math.Pow(row.Lower - mean, 2)) / units;
            double root = family switch
            {
                "poisson" => mean,
                "geometric" => 1 / (1 + mean),
                _ => mean * mean / (variance - mean),
            };
            Assert.Equal(root > 0 ? Status.Ok : Status.NoMaximum, first.Status[k]);
            Assert.Equal(root > 0 ? root : double.NaN, first.Value[k], Tolerance * Math.Abs(root));
        }
    }

    // The first two are from mpmath, the rest closed.
    [Theory]
    [InlineData(
        "{parameters: {a: positive, q: unit}, discrete: true, support: [1, inf], cdf: (1 - q^x)^a}",
        Counts,
        0.852693901233)]
    [InlineData("{discretize: weibull}", Counts, 1.33865529832)]
    [InlineData(
        "{parameters: {p: unit}, support: [0, 2], pmf: 2 / factorial(x) / factorial(2 - x) * p^x * (1 - p)^(2 - x)}",
        "0,5\n1,4\n2,1\n",
        0.3)]
    [InlineData("{parameters: [m], support: [-3, inf], pmf: m^(x + 3) / (1 + m)^(x + 4)}", "-3,2\n-1,2\n0,1\n", 1.4)]
    [InlineData("poisson", "0,400000\n1,90000\n3,10000\n", 0.24)]
    public void CountedRows_GiveTheRoot(string family, string rows, double first) =>
        Assert.Equal(first, Fit(family, rows, "moments").Value, Tolerance * first);

    [Theory]
    [InlineData("negative-binomial", "1,2\n2,3\n3,2\n", "moments", Status.NoMaximum, Cause.NoSolution)]
    [InlineData("negative-binomial", "2,3\n", "moments", Status.NoMaximum, Cause.NoSolution)]
    [InlineData("poisson", "0,3\n", "moments", Status.NoMaximum, Cause.NoSolution)]
    [InlineData("poisson", Counts, "l-moments", Status.NotApplicable, Cause.NoDiscreteForm)]
    internal void NoEstimate_HasItsReason(string family, string rows, string method, Status status, Cause cause)
    {
        Estimate estimate = Fit(family, rows, method);
        Assert.Equal((status, cause), (estimate.Status, estimate.Reason.Cause));
    }

    private static Estimate Fit(string family, string rows, string method)
    {
        using var folder = new Folder();
        folder.Write("d.csv", "time,count\n" + rows);
        Analysis analysis = AnalysisReader.Open(
            folder.Write("a.yaml", $"family: {family}\ndata: d.csv\nmethods: [{{{method}: {{resamples: 20}}}}]"), []);
        return SampleFit.Run(analysis.Samples, analysis.Models[0].Estimators[0], analysis.Seed).Estimates[0];
    }
}
