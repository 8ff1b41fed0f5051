using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Objectives;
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

    /// <summary>With the ends that the search had.</summary>
    private IReadOnlyList<Parameter> Parameters { get; init; } = model.Parameters;

    /// <summary>The name of an output's interval, with its level if there are several. Null for a point.</summary>
    public static string? Interval(Output output, IReadOnlyList<double> levels) =>
        output.Interval is { } kind ? Wording.AtLevel(kind.Name, levels.Count > 1 ? output.Level : null) : null;

    public static OutcomeWords Of(Estimator estimator) => new(estimator.Model, estimator.Method.Method switch
    {
        { Objective: not null } when estimator.Method.UsesSpacings() => "the product of spacings",
        { Objective: { } objective } => objective,
        { IsBayesian: true } => "the posterior density",
        _ => "the likelihood",
    })
    {
        Objection = estimator.Method.Method is MaximumSpacing && estimator.Model.Definition.Covariates.Count > 0
            ? NoOrder
            : null,
        Parameters = [.. estimator.Model.Parameters.Select((own, i) =>
            estimator.Method.Search.RangeOf(i, own.Bounds) is { } range
                ? Parameter.Within(own.Name, range.Lower, range.Upper)
                : own)],
    };

    public static string LocalMaximum(string whereHigher, bool isOnlyReason) =>
        $"a maximum that is only local, {(isOnlyReason ? "since" : "most often because")} {whereHigher}";

    public string? Describe(Reason reason) => Objection ?? reason.Describe(Parameters, objective, BoundOfData);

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

    /// <summary>Null if the parameter moves both ends of the support.</summary>
    private string? BoundOfData(int parameter)
    {
        Variable theta = model.Variables[parameter];
        SupportEnd[] ends = Array.FindAll(SupportEnd.Of(model), end => end.Position.DependsOn(theta));
        if (ends.DistinctBy(end => end.IsLower).Count() != 1)
        {
            return null;
        }

        string time = ends[0].IsLower ? "the first failure time" : "the last time seen";
        return ends.All(end => end.Position.Equals(theta))
            ? time
            : $"the value at which the support {(ends[0].IsLower ? "starts" : "ends")} at {time}";
    }
}
