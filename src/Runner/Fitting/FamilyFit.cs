using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>One family at its maximum likelihood, which is found whatever the methods, and each method's answers.</summary>
internal sealed class FamilyFit
{
    public FamilyFit(Analysis analysis, AnalysisModel model, Scheduler scheduler, FitProgress progress)
    {
        (Model, Words) = (model.Model, new OutcomeWords(model.Model));
        if (!CouldProduce(analysis.Sample))
        {
            Maximum = new(Status.NotApplicable, [.. Model.Parameters.Select(_ => double.NaN)], double.NaN, null);
            Warning = "Some times lie outside this family's support.";
            Methods = [.. model.Estimators.Select(e => new MethodFit(this, e, progress.During(Model.Name, () => new FitResult(
                [.. e.Outputs.Select(
                    output => new Estimate(output, Status.NotApplicable, double.NaN, double.NaN, Cautions.None))]))))];
            return;
        }

        Methods = [.. model.Estimators.Select(e => new MethodFit(this, e, progress.During(
            $"{Model.Name} by {e.Method.Label}", () => SampleFit.Run(analysis.Sample, e, analysis.Seed, scheduler))))];
        Maximum = Methods.Select(fit => fit.Result.Maximum).FirstOrDefault(known => known is not null) ?? progress.During(
            $"the maximum of {Model.Name}", () => SampleFit.Maximize(analysis.Sample, Model, scheduler), counts: false);
        if (Maximum.Status.IsUsable())
        {
            LogLikelihood = Maximum.LogLikelihood;
            Aic = (2 * Model.Parameters.Count) - (2 * LogLikelihood);
            Bic = (Math.Log(analysis.Sample.Units) * Model.Parameters.Count) - (2 * LogLikelihood);
            Test = KolmogorovSmirnov.Test(analysis.Sample, Cdf);
            string?[] doubts =
            [
                FindFault(),
                .. Words.Explain(Maximum.Cautions, Maximum.Reason).Select(caution => $"Rests on {caution}."),
                model.Estimators.Any(one => one.Method.Search.Key.Length > 0)
                    ? "This is the maximum without the bounds and starts of the methods."
                    : null,
            ];
            Warning = string.Join(' ', doubts.OfType<string>()) is [_, ..] text ? text : null;
        }
        else if (analysis.Sample.Observations.FirstOrDefault(IsAtAnEnd) is { Count: > 0, Lower: var end })
        {
            Warning = $"A failure at exactly {end}, the end of the support, can make the likelihood 0 or infinite. "
                + "If that time was rounded, give it as an interval (columns lower and upper).";
        }
    }

    public Model Model { get; }

    public OutcomeWords Words { get; }

    public Maximum Maximum { get; }

    public double? LogLikelihood { get; }

    public double? Aic { get; }

    public double? Bic { get; }

    public KolmogorovSmirnov? Test { get; }

    /// <summary>Set if the data do not suit the support, or a typed formula is no distribution at its maximum.</summary>
    public string? Warning { get; }

    public IReadOnlyList<MethodFit> Methods { get; }

    /// <summary>Null unless the method's estimate is this maximum.</summary>
    public Maximum? MaximumOf(MethodChoice method) =>
        method is { Method: MaximumLikelihood, Search.Key: "" } ? Maximum : null;

    public double Cdf(double x) => Model.OnlyLaw.Cdf(x, Maximum.Theta);

    private bool CouldProduce(Sample sample) =>
        (Model.OnlyLaw.Lower is not Constant lower || sample.Observations.All(o => o.Upper >= lower.Value))
        && (Model.OnlyLaw.Upper is not Constant upper || sample.Observations.All(o => o.Lower <= upper.Value));

    private bool IsAtAnEnd(Observation o) => o.IsExact && new[] { Model.OnlyLaw.Lower, Model.OnlyLaw.Upper }.Contains(new Constant(o.Lower));

    private string? FindFault()
    {
        try
        {
            if (!FamilyCatalog.All.Contains(Model.OnlyLaw.Family))
            {
                Model.Verify(Maximum.Theta);
            }

            return null;
        }
        catch (DefinitionException fault)
        {
            return $"The maximum may lie outside the family: {fault.Message}";
        }
    }
}
