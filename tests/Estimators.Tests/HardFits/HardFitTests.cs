using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Tests.Families;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>Maximum likelihood on the awkward data that people really have.</summary>
public class HardFitTests
{
    private static readonly double[] Scales = [1, 1e-9, 1e9];

    private static readonly Dictionary<string, string[]> Cases =
        ReferenceFile.Rows("hard-fits.csv").ToDictionary(row => $"{row[0]}, {row[1]}");

    public static TheoryData<string> Names => [.. Cases.Keys];

    public static TheoryData<string> Families => ReferenceFamilies.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void Maximum_MatchesSciPy_AtEveryScale(string name)
    {
        var (family, data) = (ReferenceFamilies.Get(Cases[name][1]), Cases[name][2]);
        var (height, theta) = (ReferenceFile.Number(Cases[name][3]), ReferenceFile.Numbers(Cases[name][4]));
        var plain = SampleFit.Maximize(Read(data, 1), family);
        Assert.Equal(Status.Ok, plain.Status);
        Assert.All(theta.Zip(plain.Theta), pair => Assert.Equal(1, pair.Second / pair.First, 1e-5));
        Assert.All(Scales, scale =>
        {
            var sample = Read(data, scale);
            var found = SampleFit.Maximize(sample, family);
            Assert.Equal(Status.Ok, found.Status);
            Assert.Equal(height, found.LogLikelihood + (sample.Failures * Math.Log(scale)), 1e-7);
            Assert.All([0.01, 0.5], p => Assert.Equal(
                1, family.OnlyLaw.Quantile(p, found.Theta) / scale / family.OnlyLaw.Quantile(p, plain.Theta), 1e-6));
        });
    }

    [Theory]
    [InlineData("weibull", "5:inf:20")]
    [InlineData("weibull", "-inf:5:20")]
    [InlineData("weibull", "3:3:1")]
    [InlineData("weibull", "3:3:12")]
    [InlineData("gamma", "3:3:12")]
    [InlineData("lognormal", "3:3:12")]
    [InlineData("weibull", "3:3:1 1:inf:5 2:inf:5")]
    [InlineData("weibull", "1:inf:6 -inf:4:6")]
    [InlineData("lognormal", "1:4:3 2:6:3")]
    [InlineData("weibull", "-inf:2:3 2:inf:7")]
    [InlineData("weibull", "-inf:1:8 1:inf:2 -inf:5:2 5:inf:8")]
    [InlineData("lomax", "4:4:1 5:5:1 6:6:1 7:7:1")]
    [InlineData("exponential", "-inf:5:20")]
    public void NoMaximum_IsSaid_AndNoValueGiven(string family, string data) => Assert.All(Scales, scale =>
    {
        var found = SampleFit.Maximize(Read(data, scale), ReferenceFamilies.Get(family));
        Assert.Equal(Status.NoMaximum, found.Status);
        Assert.All(found.Theta, value => Assert.True(double.IsNaN(value)));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void MaximumOnTheBoundary_IsTheClosedForm(double scale)
    {
        // A falling hazard leaves the exponential law, and a steeply rising one Rayleigh's.
        AssertBoundary("linear-failure-rate", [0.1, 0.2, 0.7, 19], 4 / (20 * scale), 0);
        AssertBoundary("linear-failure-rate", [4, 5, 6, 7], 0, 8 / (126 * scale * scale));
        AssertBoundary("power", [1, 2, 4, 8], 4 / Math.Log(64), 8 * scale);
        AssertBoundary("pareto", [1, 2, 4, 8], 4 / Math.Log(64), scale);
        AssertBoundary("shifted-exponential", [1, 2, 4, 9], scale, 3 * scale);

        void AssertBoundary(string family, double[] times, params double[] theta)
        {
            var found = SampleFit.Maximize(
                new Sample(times.Select(t => Observation.At(t * scale))), ReferenceFamilies.Get(family));
            Assert.Equal(Status.Boundary, found.Status);
            Assert.All(theta.Zip(found.Theta), pair => Assert.Equal(pair.First, pair.Second, 1e-8 * pair.First));
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Maximum_OfAnIdealCensoredSample_IsAtLeastAsHighAsTheTruth(string name)
    {
        const int Units = 200, Seen = 180;
        var family = ReferenceFamilies.Get(name);
        var theta = ReferenceFamilies.Points(name)[0].Theta;
        double[] times = [.. Enumerable.Range(0, Seen).Select(i => family.OnlyLaw.Quantile((i + 0.5) / Units, theta))];
        var found = SampleFit.Maximize(Sample.FromRanks(times, [.. Enumerable.Range(1, Seen)], Units), family);
        Assert.True(found.Status.IsUsable(), $"{found.Status}");
        Assert.Equal(Height(found.Theta), found.LogLikelihood, 1e-6);
        Assert.True(found.LogLikelihood >= Height(theta) - 1e-9, $"{found.LogLikelihood} is below {Height(theta)}");

        double Height(IReadOnlyList<double> at) => times.Sum(x => Math.Log(family.OnlyLaw.Density(x, at)))
            + ((Units - Seen) * Math.Log(family.OnlyLaw.Survival(times[^1], at)));
    }

    private static Sample Read(string data, double scale) => new(data.Split(' ')
        .Select(row => Array.ConvertAll(row.Split(':'), ReferenceFile.Number))
        .Select(row => new Observation(scale * row[0], scale * row[1], (int)row[2])));
}
