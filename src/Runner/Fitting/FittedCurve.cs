using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Simulation;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One fitted law, with the sample that it should match.</summary>
/// <param name="Family">The name of the model that it is part of.</param>
internal sealed record FittedCurve(string Family, Law Law, IReadOnlyList<double> Theta, Sample Sample)
{
    private static readonly Law UnitExponential = Model.Of(FamilyCatalog.Find("exponential")!).OnlyLaw;

    public string? Group { get; init; }

    public string? Cause { get; init; }

    /// <summary>
    /// Whether the sample holds each unit's fitted cumulative hazard, since each has a law of its own.
    /// </summary>
    public bool IsOfResiduals { get; init; }

    /// <summary>Null unless the sample is complete.</summary>
    public KolmogorovSmirnov? Test { get; } = KolmogorovSmirnov.Test(Sample, x => Law.Cdf(x, Theta));

    /// <summary>Empty for the one sample of a model without groups.</summary>
    public string Part =>
        string.Join(", ", new[] { Group, Cause, IsOfResiduals ? "Cox-Snell residuals" : null }.OfType<string>());

    public double Median => Law.Quantile(0.5, Theta);

    public static IReadOnlyList<FittedCurve> Of(Model model, SampleSet samples, IReadOnlyList<double> theta) =>
        [.. model.TestedGroups.SelectMany(group => Of(model, group, samples, theta)
            .Select(curve => curve with { Group = group.Name.Length > 0 ? group.Name : null }))];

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

        // To one cause, a failure by another is a survivor. A failure of unknown cause is neither, so it allows no
        // curve.
        Sample[] rows = [.. samples.ByLaw.Take(group.Laws)];
        bool areKnown = rows[0].Observations.All(seen => double.IsInfinity(seen.Upper));
        for (int cause = 1; cause < rows.Length && areKnown; cause++)
        {
            var own = new Sample(rows.SelectMany((sample, law) =>
                sample.Observations.Select(
                    seen => law == cause ? seen : seen with { Upper = double.PositiveInfinity })));
            string name = model.Definition.Causes[cause - 1].Name;
            yield return new(model.Name, group.Causes[cause - 1], theta, own) { Cause = name };
        }
    }
}
