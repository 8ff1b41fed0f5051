using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Simulation;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;
using static SimFarm.Scenarios.Tests.Models.ModelFiles;

namespace SimFarm.Scenarios.Tests.Models;

public class IntegralTargetTests
{
    private const string Times = "data: {times: [0.3, 0.7, 0.9, 1.4, 1.8, 2.2, 2.9, 3.1, 4.5, 6.2], n: 12}";

    public static TheoryData<string> Cases => [.. File.ReadAllLines(Reference("integrals.tsv"))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Value_IsThatOfMpmath_AndItsDerivativesAreItsOwn(string line)
    {
        string[] fields = line.Split('\t');
        string[][] expected = [.. fields[2].Split(';').Select(pair => pair.Split('='))];
        Cell cell = CellOf($$"""
            {{{fields[0]}}, theta: {{{fields[1]}}}, censoring: {scheme: type-1, n: 10, time: 1e9},
             targets: [{{string.Join(", ", expected.Select(pair => $"\"{pair[0]}\""))}}]}
            """);

        // Lane 0 is the point itself, and the next four are its neighbours on both sides.
        const double Step = 1e-6;
        IReadOnlyList<double> theta = cell.Experiment.Theta;
        Lanes[] points = [.. theta.Select((value, i) => Lanes.From(
            lane => value * (1 + (lane % 5 == 1 + (2 * i) ? Step : lane % 5 == 2 + (2 * i) ? -Step : 0))))];
        Assert.All(cell.Estimators[0].Questions.Targets.Zip(expected), pair =>
        {
            var kernel = new EstimandKernel((Estimand)pair.First, order: 2);
            Lanes value = kernel.At(points);
            if (pair.Second[1] == "divergent")
            {
                Assert.True(double.IsInfinity(value[0]), $"{pair.First.Text} is {value[0]}");
                return;
            }

            // Beside an end other than 0, a density that is infinite there is known to eight digits only. So is
            // a sum's tail, which is extrapolated from 1e10.
            double tolerance = fields[0].Contains("kumaraswamy", StringComparison.Ordinal)
                || fields[0].Contains("discrete: true", StringComparison.Ordinal) ? 1e-7 : 1e-9;
            Check("value", Number(pair.Second[1]), value[0], tolerance, 0);
            for (int i = 0; i < 2; i++)
            {
                // A difference magnifies the part of that error which changes with θ.
                double size = Math.Abs(value[0]) / theta[i];
                Check("slope", Difference(value, i), kernel.Derivative(i)[0], 1e5 * tolerance, size);
                Check(
                    "bend",
                    Difference(kernel.Derivative(0), i),
                    kernel.Derivative(0, i)[0],
                    1e5 * tolerance,
                    size / theta[0]);
            }

            void Check(string what, double wanted, double found, double share, double floor) => Assert.True(
                Math.Abs(wanted - found) <= share * (Math.Abs(wanted) + floor),
                $"{what} of {pair.First.Text} is {found}, not {wanted}");
        });

        double Difference(in Lanes values, int i) =>
            (values[1 + (2 * i)] - values[2 + (2 * i)]) / (2 * Step * theta[i]);
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("rayleigh")]
    [InlineData("weibull")]
    [InlineData("inverse-weibull")]
    [InlineData("gamma")]
    [InlineData("lognormal")]
    [InlineData("log-logistic")]
    [InlineData("lomax")]
    [InlineData("pareto")]
    [InlineData("power")]
    public void ClosedForms_AreTheIntegralsOfTheSameFormula(string name)
    {
        FamilyDefinition family = FamilyCatalog.All.Single(one => one.Name == name);
        Lanes[] theta = [Lanes.From(lane => 0.43 + (0.7 * (lane % 8))), Lanes.From(lane => 2.5 - (0.3 * (lane % 8)))];
        theta = theta[..family.Parameters.Count];
        foreach (string text in (string[])["mean()", "variance()", "moment(-0.5)", "moment(2.5)", "entropy()"])
        {
            (Estimand closed, Estimand general) = (Bind(family), Bind(family with { Name = "typed" }));
            Assert.NotEmpty(general.Properties.Integrals);
            Assert.True(closed.Properties.Integrals.Count == 0 || (name, text) == ("gamma", "entropy()"));
            (Lanes expected, Lanes actual) =
                (new EstimandKernel(closed, 0).At(theta), new EstimandKernel(general, 0).At(theta));
            for (int lane = 0; lane < 8; lane++)
            {
                // The accuracy that the manual promises.
                Assert.True(
                    expected[lane] == actual[lane] || Math.Abs((actual[lane] / expected[lane]) - 1) < 1e-9,
                    $"{text} in lane {lane}: {actual[lane]}, not {expected[lane]}");
            }

            Estimand Bind(FamilyDefinition of) =>
                new(Formula.Parse(text), Model.Of(of), new Dictionary<string, double>());
        }
    }

    [Fact]
    public void Lane_KeepsItsBitsBesideAnyOther()
    {
        var kernel = new EstimandKernel(
            (Estimand)StudyText.Complete("targets: kurtosis() + mrl(1)").Cells[0].Estimators[0].Questions.Targets[0],
            0);
        Assert.Equal(
            kernel.At([1.3, 2])[0],
            kernel.At([Lanes.From(lane => lane == 0 ? 1.3 : 0.2 * lane), Lanes.From(lane => 2 + lane)])[0]);
    }

    [Theory]
    [InlineData("methods: mle\nintervals: [wald, profile, bootstrap-t]")]
    [InlineData("methods: [lindley]")]
    [InlineData("methods: [tierney-kadane]")]
    [InlineData("methods: [quadrature]")]
    [InlineData("methods: [{metropolis: {draws: 200}}]")]
    public void Methods_TreatAnIntegralAsItsClosedForm(string methods)
    {
        Dictionary<string, Estimate> found = Fit($$"""
            family: lindley
            priors: {theta: "gamma(2, 1)"}
            targets: [{integral: mean()}, {closed: (theta + 2) / (theta * (theta + 1))}]
            {{Times}}
            {{methods}}
            """);
        Assert.All(found.Where(pair => pair.Key.StartsWith("closed", StringComparison.Ordinal)), pair =>
        {
            Estimate integral = found[pair.Key.Replace("closed", "integral", StringComparison.Ordinal)];
            Assert.Equal((Status.Ok, Status.Ok), (pair.Value.Status, integral.Status));

            // Limits are found to about this, on a scale that the target's bounds choose.
            Near(pair.Value.Value, integral.Value, 1e-5);
        });
    }

    [Theory]
    [InlineData("family: log-logistic")]
    [InlineData("family: {parameters: [shape, scale], cdf: 1 / (1 + (x / scale)^(-shape))}")]
    public void Estimate_IsDivergentWhereTheMomentIsInfinite(string family)
    {
        // The estimate of the shape is 1.6, and its posterior reaches below 1.
        string file = $"{family}\n{Times}\ntargets: [mean(), 1 / variance()]\n";
        Dictionary<string, Estimate> plain = Fit(file + "intervals: [wald, profile]");
        Assert.Equal(Status.Ok, plain["mean() wald"].Status);
        Assert.Equal(double.PositiveInfinity, plain["mean() profile"].Upper);
        Assert.All(
            plain.Where(pair => pair.Key.StartsWith('1')), pair => Assert.Equal(Status.Divergent, pair.Value.Status));
        foreach (string method in (string[])["lindley", "tierney-kadane", "{importance: {draws: 200}}"])
        {
            Assert.Equal(Status.Divergent, Fit(
                file
                + $"methods: [{method}]\npriors: {{shape: 'gamma(2, 1)', scale: 'gamma(2, 1)'}}")["mean()"].Status);
        }
    }

    [Fact]
    public void PosteriorQuantiles_PutAnInfiniteEntropyOnItsOwnSide()
    {
        // With the scale known, the entropy is −∞ for shapes up to 1/2, and rises from there.
        Dictionary<string, Estimate> found = Fit("""
            family: weibull
            fixed: {scale: 1}
            data: {times: [0.01, 0.1, 0.3, 1, 2, 6]}
            priors: {shape: "uniform(0.3, 0.85)"}
            methods: quadrature
            losses: absolute
            targets: [shape, renyi(2), renyi(2) + 1]
            """);
        double shape = found["shape"].Value, power = 2 - (1 / shape);

        // Beside the pole, the grid interpolates a quantile to about three digits.
        Near(-Math.Log(shape * PortableGamma.Gamma(power) / Math.Pow(2, power)), found["renyi(2)"].Value, 1e-2);
        Assert.Equal(Status.Divergent, found["renyi(2) equal-tail"].Status);
        Assert.Equal(Status.Divergent, found["renyi(2) + 1"].Status);
    }

    [Fact]
    public void FunctionName_IsFreeForAParameterOrASweep()
    {
        Cell cell = CellOf("""
            family: {parameters: [mean], survival: exp(-x / mean)}
            theta: 2
            sweep: {variance: 3}
            censoring: {scheme: complete, n: 5}
            targets: [mean * variance * variance()]
            """);
        Near(24, cell.Estimators[0].Questions.Targets[0].Truth(cell.Experiment.Source, [2]).Value, 1e-9);
    }

    [Theory]
    [InlineData("targets: [mean]", "Did you mean 'mean()'?")]
    [InlineData("targets: [renyi(0)]", "a must be above 0")]
    [InlineData("targets: [moment(0)]", "k cannot be 0")]
    [InlineData("targets: [{a: mean()}, {a: sd()}]", "two targets are named 'a'")]
    [InlineData("targets: [{a: [mean()]}]", "the target 'a' must be a single value")]
    public void BadTarget_IsRefused(string line, string cause) =>
        Refusal.Check(() => StudyText.Complete(line), "study.yaml:1", cause);
}
