using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One fitted law, with the sample that it should match.</summary>
/// <param name="Family">The name of the model that it is part of.</param>
internal sealed record FittedCurve(string Family, Law Law, IReadOnlyList<double> Theta, Sample Sample)
{
    private static readonly Law UnitExponential = Model.Of(FamilyCatalog.Find("exponential")!).OnlyLaw;

    public string? Group { get; init; }

    public string? Cause { get; init; }

    /// <summary>Its family's place by AIC, from 0, which gives it one style in every plot.</summary>
    public int Rank { get; init; }

    /// <summary>
    /// Whether the sample holds each unit's fitted cumulative hazard, since each has a law of its own.
    /// </summary>
    public bool IsOfResiduals { get; init; }

    /// <summary>Null unless the sample is complete and the law continuous.</summary>
    public KolmogorovSmirnov? Test =>
        field ??= Law.IsDiscrete ? null : KolmogorovSmirnov.Test(Sample, x => Law.Cdf(x, Theta));

    /// <summary>Null unless the law is continuous, and the sample one of ordinary, untruncated lifetimes.</summary>
    public CurveDistances? Distances => field ??=
        Law.IsDiscrete || Sample is not { Units: > 0, Origin: SampleShape.None, Windows: [] }
        ? null
        : Law.WithEvaluator(
            Theta, LawForms.Safe, law => CurveDistances.Of(Sample, time => law.CumulativeHazardAt(time)));

    public BootstrapTest? Bootstrap { get; init; }

    /// <summary>Null unless the law is discrete.</summary>
    public ChiSquare? Frequencies { get; } = Law.Values is var (first, last)
        ? ChiSquare.Test(
            Sample,
            (first, last),
            x => Law.Cdf(x, Theta),
            p => Law.Quantile(p, Theta),
            Theta.Index().Count(one => Law.LogSurvival.DependsOn(new(one.Index, Bounds.Real))))
        : null;

    /// <summary>Empty for the one sample of a model without groups.</summary>
    public string Part =>
        string.Join(", ", new[] { Group, Cause, IsOfResiduals ? "Cox-Snell residuals" : null }.OfType<string>());

    /// <summary>The data determine the curve up to this time.</summary>
    public double KnownUntil { get; private init; } = double.PositiveInfinity;

    public double? Median => Law.Quantile(0.5, Theta) is var median && median > KnownUntil ? null : median;

    public static IReadOnlyList<FittedCurve> Of(Model model, SampleSet samples, IReadOnlyList<double> theta) =>
        [.. model.TestedGroups.SelectMany(group => Of(model, group, samples, theta)
            .Select(curve => curve with { Group = group.Name.Length > 0 ? group.Name : null }))];

    /// <summary>
    /// What is left of the curve where some parameters run off. If it depends on them, its failures still hold it in
    /// place, as far as the data go. Without failures nothing is left.
    /// </summary>
    /// <param name="theta">NaN for the parameters that run off.</param>
    public FittedCurve? AtLimit(Model model, IReadOnlyList<double> theta) =>
        !IsOfResiduals && !model.Variables.Any(one => double.IsNaN(theta[one.Index]) && Law.LogSurvival.DependsOn(one))
            ? this
            : Sample.Failures > 0 ? this with { KnownUntil = Sample.Observations[^1].Lower } : null;

    public double Cdf(double x) => Law.Cdf(x, Theta);

    private static IEnumerable<FittedCurve> Of(Model model, Group group, SampleSet samples, IReadOnlyList<double> theta)
    {
        if (model.Laws[group.FirstLaw].VariesByRow)
        {
            Sample residuals = Residuals.Of(model, group, samples, theta);
            yield return new(model.Name, UnitExponential, [1], residuals) { IsOfResiduals = true };
            yield break;
        }

        yield return new(model.Name, group.Unit, theta, samples.Pool(group.Laws));

        // To one cause, a failure by another is a survivor. A failure of unknown cause is neither, and one within a
        // range survived to no known time, so these allow no curve.
        Sample[] rows = [.. samples.ByLaw.Take(group.Laws)];
        bool areKnown = rows[0].Observations.All(seen => double.IsInfinity(seen.Upper))
            && rows.Skip(1).All(sample => sample.IsComplete);
        for (int cause = 1; cause < rows.Length && areKnown; cause++)
        {
            Sample own = rows[0].With(rows.SelectMany((sample, law) =>
                sample.Observations.Select(
                    seen => law == cause ? seen : seen with { Upper = double.PositiveInfinity })));
            string name = model.Definition.Causes[cause - 1].Name;
            yield return new(model.Name, group.Causes[cause - 1], theta, own) { Cause = name };
        }
    }
}
