using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators;

/// <summary>Runs a user's estimator, one lane at a time.</summary>
internal sealed class UserMethod(IEstimator estimator) : PlugInMethod
{
    public override string Name => estimator.Name;

    public override string Description => estimator.Description;

    /// <summary>
    /// The compiler derives a module's identifier from its code, so results of an edited estimator are never mixed with
    /// old ones.
    /// </summary>
    public override string Key => $"{Name}@{estimator.GetType().Module.ModuleVersionId:N}";

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.BootstrapP];

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search) =>
        new Fit(estimator, model);

    public override double Evaluations(Estimator estimator) => 100 * base.Evaluations(estimator);

    protected override void Complete(
        Dictionary<string, int> options, IReadOnlyDictionary<string, int> given, Model model)
    {
        if (model.Laws is not [{ VariesByRow: false }])
        {
            throw new DefinitionException(
                $"'{Name}' takes one sample, so it cannot fit groups, causes or a regression.");
        }
    }

    private sealed class Fit(IEstimator estimator, Model model) : IThetaFit, IFamily
    {
        private readonly LawEvaluator law = new(model.OnlyLaw);

        public Lanes[] Theta { get; } = new Lanes[model.Parameters.Count];

        public Verdict Verdict { get; private set; }

        public string Name => model.Name;

        public IReadOnlyList<string> Parameters { get; } = [.. model.Parameters.Select(parameter => parameter.Name)];

        public void Run(Data samples, in Mask wanted, bool thorough)
        {
            Lanes statuses = default;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                double[]? theta =
                    wanted[lane] ? estimator.Estimate(samples.Laws[0].Lane(lane).Observations, this) : null;
                Lanes.Doubles(ref statuses)[lane] = (double)Judge(theta);
                for (int i = 0; i < Theta.Length; i++)
                {
                    Lanes.Doubles(ref Theta[i])[lane] = theta?[i] ?? double.NaN;
                }
            }

            Verdict = new(statuses);
        }

        public Lanes Estimate(EstimandKernel target, out Lanes standardError)
        {
            standardError = double.NaN;
            return target.At(Theta);
        }

        public double Cdf(double time, IReadOnlyList<double> theta) =>
            -Elementary.ExpM1(-CumulativeHazard(time, theta))[0];

        public double CumulativeHazard(double time, IReadOnlyList<double> theta) =>
            At(theta).CumulativeHazardAt(time)[0];

        public double LogDensity(double time, IReadOnlyList<double> theta) => At(theta).LogDensityAt(time)[0];

        public double Quantile(double probability, IReadOnlyList<double> theta) =>
            At(theta).TimeAt(-Elementary.Log1P(-probability))[0];

        private LawEvaluator At(IReadOnlyList<double> theta)
        {
            law.Set(theta);
            return law;
        }

        private Status Judge(double[]? theta) =>
            theta is null ? Status.NotApplicable
            : theta.Length != Theta.Length ? throw new InvalidOperationException(
                $"The method '{estimator.Name}' returned {theta.Length} values for {string.Join(", ", Parameters)}.")
            : theta.Any(double.IsNaN) ? Status.NotConverged
            : model.Parameters.Zip(theta).All(pair => pair.First.Allows(pair.Second)) ? Status.Ok
            : Status.OutOfRange;
    }
}
