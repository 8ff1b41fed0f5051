using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>
/// With θ drawn from the prior, a credible interval covers at exactly its level. The units are drawn and censored here,
/// one by one, so the predicted failures are real ones.
/// </summary>
public class CalibrationTests
{
    private const int Units = 12,
        FirstSeen = 3,
        LastSeen = 9,
        Hidden = 6;
    private const double Level = 0.8;
    private const string Both = "equal-tail; hpd";

    public static TheoryData<string, string> Cases => new MatrixCases();

    [Theory]
    [MemberData(nameof(Cases))]
    public void IntervalsOfParametersAndFunctions_CoverAtTheirLevel(string family, string method) =>
        Check(family, method, $"{(family == "power" ? "alpha; sigma" : "shape; scale")}; quantile(0.3)", 1600, unit =>
            [unit.A, unit.B, unit.Quantile(0.3)]);

    [Theory]
    [InlineData("weibull", "quadrature", "equal-tail")]
    [InlineData("weibull", "metropolis", Both)]
    [InlineData("power", "importance", Both)]
    public void PredictionIntervals_CoverAtTheirLevel(string family, string method, string intervals) =>
        Check(
            family,
            method,
            $"censored(1); censored({Hidden}); censored(11); survivor; future(2, 3)",
            method == "quadrature" ? 256 : 960,
            unit =>
                [
                    unit.Times[0],
                    unit.Times[Hidden - 1],
                    unit.Times[10],
                    unit.Times[unit.Random.Next(LastSeen, Units)],
                    unit.Draw(3)[1],
                ],
            intervals);

    /// <summary>
    /// The search for the shortest interval is slow, and the same for every prediction, so one serves.
    /// </summary>
    [Fact]
    public void ShortestPredictionInterval_ByQuadrature_CoversAtItsLevel() =>
        Check("weibull", "quadrature", "censored(11)", 256, unit => [unit.Times[10]], "hpd");

    private static void Check(
        string family,
        string method,
        string targets,
        int replications,
        Func<Life, double[]> truths,
        string intervals = Both)
    {
        Estimator estimator = new Asking(family, method)
        {
            Priors = "gamma(6, 3); gamma(4, 4)",
            Targets = targets,
            Intervals = intervals,
            Level = Level,
            Options = new() { ["draws"] = 2000, ["burn-in"] = 250 },
        }.Estimator();
        var samples = new SampleLanes
        {
            Shape = SampleShape.Exact | SampleShape.Left | SampleShape.Right | SampleShape.Interval,
        };
        ISolver solver = estimator.Method.Method.CreateSolver(estimator, samples.Shape, new Workspace());
        var answers = new Answers(estimator.Outputs.Count);
        var random = new Random(7);
        Life[] lives = [.. Enumerable.Range(0, replications).Select(_ => new Life(family, random))];
        double[][] values = [.. lives.Select(truths)];
        List<bool>[] covered = [.. estimator.Outputs.Select(_ => new List<bool>())];
        for (int first = 0; first < replications; first += Lanes.Count)
        {
            Censor(lives.AsSpan(first, Lanes.Count).ToArray(), samples);
            solver.Solve(new(new(samples), null, StreamKey.Of("calibration"), first, default), answers);
            for (int output = 0; output < covered.Length; output++)
            {
                covered[output]
                    .AddRange(
                        Enumerable
                            .Range(0, Lanes.Count)
                            .Select(lane =>
                                values[first + lane][output / estimator.OutputsPerTarget] is var truth
                                && answers.Values[output][lane] <= truth
                                && truth <= answers.Uppers[output][lane]));
            }
        }

        Assert.All(covered.Where((_, output) => estimator.Outputs[output].Interval is not null), hits =>
            Expect.Share(Level, hits));
    }

    private static void Censor(Life[] lives, SampleLanes into)
    {
        Lanes Rank(int rank) => Lanes.From(lane => lives[lane].Times[rank - 1]);
        void Fill(SampleTable table, int weight, params int[] ranks)
        {
            table.Resize(ranks.Length);
            for (int row = 0; row < ranks.Length; row++)
            {
                (table.Time[row], table.Weight[row]) = (Rank(ranks[row]), weight);
            }
        }

        Fill(into.Exact, 1, [.. Enumerable.Range(FirstSeen, LastSeen - FirstSeen + 1).Where(rank => rank != Hidden)]);
        Fill(into.Left, FirstSeen - 1, FirstSeen);
        Fill(into.Right, Units - LastSeen, LastSeen);
        Fill(into.Interval, 1, Hidden - 1);
        into.Interval.Upper[0] = Rank(Hidden + 1);
    }

    private sealed class Life
    {
        private readonly string family;

        public Life(string family, Random random)
        {
            (this.family, Random) = (family, random);
            (A, B) = (Gamma.Sample(random, 6, 3), Gamma.Sample(random, 4, 4));
            Times = Draw(Units);
        }

        public Random Random { get; }

        public double A { get; }

        public double B { get; }

        public double[] Times { get; }

        public double Quantile(double p) => B * Math.Pow(family == "power" ? p : -Math.Log(1 - p), 1 / A);

        public double[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Quantile(Random.NextDouble())).Order()];
    }

    private sealed class MatrixCases : TheoryData<string, string>
    {
        public MatrixCases()
        {
            foreach (string method in (string[])["quadrature", "metropolis", "gibbs", "importance"])
            {
                Add("weibull", method);
                Add("power", method);
            }
        }
    }
}
