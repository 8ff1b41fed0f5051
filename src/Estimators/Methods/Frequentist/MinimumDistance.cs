using SimFarm.Estimators.Models;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A method that brings the law as close to the sample as it can. The curvature of a distance is no variance, so there
/// is no Wald interval. It still follows the estimate's spread from resample to resample, which is all that
/// bootstrap-t asks of it.
/// </summary>
internal sealed class MinimumDistance : PlugInMethod
{
    private readonly Kind kind;

    private MinimumDistance(Kind kind) => this.kind = kind;

    public static IReadOnlyList<MinimumDistance> All { get; } =
    [
        new(new("least-squares", model => new SquaresDistance(model, isWeighted: false))
        {
            Aliases = ["ls", "lse", "ols", "olse", "ordinary-least-squares"],
            Label = "LS",
            Phrase = "least squares",
            Citation = "Swain et al., 1988",
            Description = "least squares between the cdf at the failures and its expected values",
        }),
        new(new("weighted-least-squares", model => new SquaresDistance(model, isWeighted: true))
        {
            Aliases = ["wls", "wlse"],
            Label = "WLS",
            Phrase = "weighted least squares",
            Citation = "Swain et al., 1988",
            Description = "the same as least-squares, with each term divided by its variance",
        }),
        new(new("cramer-von-mises", model => new CramerVonMisesDistance(model))
        {
            Aliases = ["cvm", "cvme", "cme", "cramér-von-mises"],
            Label = "CvM",
            Phrase = "minimum Cramér-von Mises distance",
            Citation = "Macdonald, 1971",
            Description = "the least Cramér-von Mises distance; every failure needs a known rank",
        }),
        new(new("anderson-darling", model => new AndersonDarlingDistance(model, StressedTails.Both))
        {
            Aliases = ["ad", "ade"],
            Label = "AD",
            Phrase = "minimum Anderson-Darling distance",
            Citation = "Anderson and Darling, 1952",
            Description = "the least Anderson-Darling distance, for complete samples",
        }),
        new(new("anderson-darling-right", model => new AndersonDarlingDistance(model, StressedTails.Right))
        {
            Aliases = ["rad", "adr", "rade", "rtad", "rtade", "right-tail-anderson-darling"],
            Label = "RTAD",
            Phrase = "minimum right-tail Anderson-Darling distance",
            Citation = "Luceño, 2006",
            Description = "the least right-tail Anderson-Darling distance, for complete samples",
        }),

        // "lad" also stands for least absolute deviations.
        new(new("anderson-darling-left", model => new AndersonDarlingDistance(model, StressedTails.Left))
        {
            Aliases = ["adl", "ltad", "ltade", "left-tail-anderson-darling"],
            Label = "LTAD",
            Phrase = "minimum left-tail Anderson-Darling distance",
            Citation = "Luceño, 2006",
            Description = "the least left-tail Anderson-Darling distance, for complete samples",
        }),
        new(new("percentile", model => new PercentileDistance(model))
        {
            Aliases = ["pce", "pc", "percentiles"],
            Label = "PCE",
            Phrase = "the method of percentiles",
            Citation = "Kao, 1958",
            Description = "least squares between the failure times and the quantiles at their plotting positions",
        }),
        new(new("moments", model => new MomentMatch(model, new PowerMoments()))
        {
            Aliases = ["mom", "mme", "method-of-moments"],
            Label = "MoM",
            Phrase = "the method of moments",
            Description = "matches a raw moment for each parameter, of discrete families too, for complete samples",
        }),
        new(new("l-moments", model => new MomentMatch(model, new LinearMoments()))
        {
            Aliases = ["lmom", "lme", "lmm"],
            Label = "L-moments",
            Phrase = "the method of L-moments",
            Citation = "Hosking, 1990",
            Description = "matches as many L-moments as there are parameters, for complete samples",
        }),
    ];

    public override string Name => kind.Name;

    public override IReadOnlyList<string> Aliases => kind.Aliases;

    public override string Label => kind.Label;

    public override string Phrase => kind.Phrase;

    public override string? Citation => kind.Citation;

    public override string Description => kind.Description;

    public override string Objective => "the closeness of fit";

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.BootstrapP, IntervalKind.BootstrapT];

    public override bool ResamplesForErrors => true;

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search)
    {
        IObjective objective = kind.Create(model);
        return new ObjectiveFit(objective, search, objective.GuideFor(shape));
    }

    public override double Evaluations(Estimator estimator) => 2 * base.Evaluations(estimator);

    private sealed record Kind(string Name, Func<Model, IObjective> Create) : CatalogEntry(Name);
}
