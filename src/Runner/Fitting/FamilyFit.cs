using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.GoodnessOfFit;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;
using SimFarm.Estimators.Simulation;
using SimFarm.Scenarios.Analyses;
using SimFarm.SimRunner.Formatting;

namespace SimFarm.SimRunner.Fitting;

/// <summary>
/// One family at its maximum likelihood, which is found whatever the methods, and each method's answers.
/// </summary>
internal sealed class FamilyFit
{
    private readonly bool isPossible;

    public FamilyFit(Analysis analysis, AnalysisModel model, Scheduler scheduler, FitProgress progress)
    {
        (Model, Words) = (model.Model, new OutcomeWords(model.Model));
        isPossible = Model.Laws.Zip(analysis.Samples.ByLaw).All(pair => CouldProduce(pair.First, pair.Second));
        Methods = [.. model.Estimators.Select(
            e => progress.During($"{Model.Name} by {e.Method.Label}", () => Fit(analysis, e, scheduler)))];
        if (!isPossible)
        {
            Maximum = new(Status.NotApplicable, [.. Model.Parameters.Select(_ => double.NaN)], double.NaN, null);
            Warning = "Some times lie outside this family's support.";
            return;
        }

        MethodFit[] likelihoodFits = [.. Methods.Where(fit => fit.Result.Maximum is not null)];
        MethodFit? unguided = likelihoodFits.FirstOrDefault(fit => !fit.IsGuided);
        Maximum free = unguided?.Result.Maximum ?? progress.During(
            $"the maximum of {Model.Name}",
            () => SampleFit.Maximize(analysis.Samples, Model, scheduler),
            counts: false);

        // One who bounds or starts every mle wants that fit judged, and the free search may find no maximum at all.
        MethodFit? shown = unguided ?? likelihoodFits.FirstOrDefault(fit => fit.Result.Maximum!.Status.IsUsable());
        Maximum = shown?.Result.Maximum ?? free;
        List<string?> doubts = [.. Words.Explain(Maximum.Cautions, Maximum.Reason).Select(one => $"Rests on {one}.")];
        if (Maximum.Status.IsUsable())
        {
            LogLikelihood = Maximum.LogLikelihood;
            Criteria = new(Maximum.LogLikelihood, Model.Parameters.Count, analysis.Sample.Units);
            Curves = progress.During(
                $"the p-values of {Model.Name}",
                () => BootstrapTest.Add(
                    FittedCurve.Of(Model, analysis.Samples, Maximum.Theta), analysis, Model,
                    new(analysis.Samples, Maximum.Theta), shown?.Estimator.Method.Search ?? SearchOptions.None),
                counts: false);
            Whole = Model.TestedGroups.Count == 1 ? Curves[0] : null;
            doubts.AddRange([FindFault(), .. Curves.Where(curve => curve.Cause is null).Select(OnCure)]);
        }
        else if (Maximum.NearLimit is { } limit)
        {
            (LogLikelihood, IsSupremum) = (Maximum.Supremum, true);
            IReadOnlyList<FittedCurve> all = FittedCurve.Of(Model, analysis.Samples, limit);
            Curves = [.. all.Select(curve => curve.AtLimit(Model, Maximum.Determined)).OfType<FittedCurve>()];
            string[] lost = [.. all.Select(curve => curve.Part).Except(Curves.Select(curve => curve.Part))];
            doubts.Add("This is the supremum of the log-likelihood, which no parameter values reach.");
            doubts.Add(lost is [[_, ..], ..] ? $"The data determine no curve for {Wording.List(lost)}." : null);
        }
        else if (!Model.IsDiscrete
            && Model.Laws.Zip(analysis.Samples.ByLaw, FailureAtAnEnd).FirstOrDefault(seen => seen.Count > 0)
            is { Count: > 0, Lower: var end })
        {
            doubts.Add($"A failure at exactly {end}, the end of the support, can make the likelihood 0 or infinite. "
                + "If that time was rounded, give it as an interval (columns lower and upper).");
        }

        doubts.AddRange(OnOtherMaxima(shown, free));
        Warning = string.Join(' ', doubts.OfType<string>()) is [_, ..] text ? text : null;
        Sharing = progress.During(
            $"the tests of {Model.Name}", new SharingTests(Model, analysis.Samples, scheduler).Run, counts: false);
    }

    public Model Model { get; }

    public OutcomeWords Words { get; }

    public Maximum Maximum { get; }

    public double? LogLikelihood { get; }

    /// <summary>Whether the log-likelihood is only a limit, as when a part has no failure.</summary>
    public bool IsSupremum { get; }

    public InformationCriteria? Criteria { get; }

    public double? Aic => Criteria?.Aic;

    public double? Bic => Criteria?.Bic;

    /// <summary>The curve of all the units, if they are one group and there is a maximum.</summary>
    public FittedCurve? Whole { get; }

    public KolmogorovSmirnov? Test => Whole?.Test;

    public ChiSquare? Frequencies => Whole?.Frequencies;

    /// <summary>Why the maximum or its measures of fit should not be taken as they stand, or null.</summary>
    public string? Warning { get; }

    public IReadOnlyList<MethodFit> Methods { get; }

    /// <summary>One for each tested group, and for each of its causes. Only those that the data determine.</summary>
    public IReadOnlyList<FittedCurve> Curves { get; } = [];

    public IReadOnlyList<SharingTest> Sharing { get; } = [];

    public MethodFit Fit(Analysis analysis, Estimator estimator, Scheduler scheduler) => new(estimator, isPossible
        ? SampleFit.Run(analysis.Samples, estimator, analysis.Seed, scheduler)
        : new([.. estimator.Outputs.Select(
            output => new Estimate(output, Status.NotApplicable, double.NaN, double.NaN, Cautions.None))]));

    private static string? OnCure(FittedCurve curve) => curve.Law.CuredShare(curve.Theta) is > 0 and var share
        ? $"The cdf{(curve.Group is null ? "" : $" of {curve.Group}")} ends at {1 - share:G4}: the other "
            + "units never fail."
        : null;

    private static string Outcome(Maximum maximum) => maximum.Status.IsUsable()
        ? $"reaches a log-likelihood of {Wording.Fixed(maximum.LogLikelihood, FitTables.LogLikelihoodDecimals)}"
        : $"gives {maximum.Status.Name()}";

    /// <summary>With bounds or starts there may be several maxima, so this says which is shown.</summary>
    private IEnumerable<string> OnOtherMaxima(MethodFit? shown, Maximum free)
    {
        if (shown is { IsGuided: true })
        {
            yield return $"This is the maximum of mle ({shown.Estimator.Method.SearchPhrase}). "
                + $"Without bounds or a start, the search {Outcome(free)}.";
        }
        else if (Methods.Any(fit => fit.IsGuided))
        {
            yield return "This is from a search without bounds or a start.";
        }

        foreach (MethodFit fit in Methods.Where(fit => fit != shown && fit.IsGuided && fit.Result.Maximum is not null))
        {
            yield return $"The mle ({fit.Estimator.Method.SearchPhrase}) {Outcome(fit.Result.Maximum!)}.";
        }
    }

    private static bool CouldProduce(Law law, Sample sample) =>
        (law.Lower is not Constant lower || sample.Observations.All(o => o.Upper >= (law.Values?.First ?? lower.Value)))
        && (law.Upper is not Constant upper || sample.Observations.All(o => o.Lower <= upper.Value));

    private static Observation FailureAtAnEnd(Law law, Sample sample) =>
        sample.Observations.FirstOrDefault(
            o => o.IsExact && new[] { law.Lower, law.Upper }.Contains(new Constant(o.Lower)));

    private string? FindFault()
    {
        try
        {
            if (!Model.Definition.IsOneFamily || !FamilyCatalog.WithDiscrete.Contains(Model.OnlyLaw.Family))
            {
                Model.Verify(Maximum.Theta, LawForms.Safe);
            }

            return null;
        }
        catch (DefinitionException fault)
        {
            return $"The maximum may lie outside the family: {fault.Message}";
        }
    }
}
