using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Outcomes;

namespace SimFarm.SimRunner.Formatting;

/// <summary>Statuses and cautions as clauses, which name the parameters where the search gave a reason.</summary>
/// <param name="objective">What was maximised.</param>
internal sealed class OutcomeWords(Model model, string objective = "the likelihood")
{
    /// <summary>Said wherever the results of such a method are shown.</summary>
    public const string UsesTruth =
        "the search was given the true parameter values, which is not possible with real data";

    private const string NoOrder =
        "spacings need units in a fixed order, but with a law for each row their order changes with the parameters";

    /// <summary>Why the method gives this model no estimate at all, or null.</summary>
    private string? Objection { get; init; }

    /// <summary>The name of an output's interval, with its level if there are several. Null for a point.</summary>
    public static string? Interval(Output output, IReadOnlyList<double> levels) =>
        output.Interval is { } kind ? Wording.AtLevel(kind.Name, levels.Count > 1 ? output.Level : null) : null;

    public static OutcomeWords Of(Estimator estimator) => estimator.Method.Method switch
    {
        MaximumSpacing when estimator.Model.Definition.Covariates.Count > 0 =>
            new(estimator.Model) { Objection = NoOrder },
        { Objective: not null } when estimator.Method.UsesSpacings() =>
            new(estimator.Model, "the product of spacings"),
        { Objective: { } objective } => new(estimator.Model, objective),
        { IsBayesian: true } => new(estimator.Model, "the posterior density"),
        _ => new(estimator.Model),
    };

    public static string LocalMaximum(string whereHigher, bool isOnlyReason) =>
        $"a maximum that is only local, {(isOnlyReason ? "since" : "most often because")} {whereHigher}";

    public string? Describe(Reason reason) => Objection ?? reason.Describe(model.Parameters, objective);

    /// <summary>Null for an ordinary estimate.</summary>
    public string? Explain(Status status, Reason reason) => status switch
    {
        Status.Ok => reason.IsCorner ? Describe(reason) : null,
        Status.Boundary => status.Explanation(),
        _ => Describe(reason) ?? status.Explanation(),
    };

    /// <summary>A phrase for each flag, which may follow "rests on".</summary>
    public IEnumerable<string> Explain(Cautions cautions, Reason reason) => Enum.GetValues<Cautions>()
        .Where(flag => (cautions & flag) != 0)
        .Select(flag => flag == Cautions.HigherElsewhere && WhereHigher(reason) is { } where
            ? LocalMaximum(where, isOnlyReason: true)
            : flag.Explanation());

    /// <summary>Null unless the reason of a usable estimate tells where the objective is higher.</summary>
    public string? WhereHigher(Reason reason) => reason.IsCorner ? null : Describe(reason);
}
