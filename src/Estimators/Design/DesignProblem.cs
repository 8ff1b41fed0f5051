using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Design;

/// <summary>Which plans to rank, by what, and under which beliefs.</summary>
/// <param name="Sizes">Every allowed pair of n and the number of recorded failures, ascending.</param>
internal sealed record DesignProblem(
    Model Model,
    RankableScheme Scheme,
    IReadOnlyList<(int Units, int Observed)> Sizes,
    Criterion Criterion,
    IReadOnlyList<Belief> Beliefs)
{
    public const string Duration = "duration";

    /// <summary>A formula of n, observed, the scheme's ranks and <see cref="Duration"/>.</summary>
    public Formula? Cost { get; init; }

    public double? Budget { get; init; }

    /// <summary>
    /// Whether the covariance is the posterior's, (S⁻¹ + I)⁻¹, and not the maximum likelihood estimate's, I⁻¹.
    /// </summary>
    public bool IsBayesian { get; init; }

    public bool NeedsDuration => Cost?.Variables.Contains(Duration) == true;

    public int MostUnits => Sizes[^1].Units;

    /// <summary>The names that <see cref="Cost"/> may use, with their values for a plan.</summary>
    public static Dictionary<string, double> CostScope(
        RankableScheme scheme, CandidatePlan plan, double duration) => new(
            scheme.Ranks.Select(rank => KeyValuePair.Create(rank.Name, (double)rank.Value(plan))))
        {
            ["n"] = plan.Units,
            ["observed"] = plan.Observed,
            [Duration] = duration,
        };

    /// <summary>A cost may pass the budget by rounding error, as 3 * 0.1 does 0.3.</summary>
    public bool Affords(double? cost) => Budget is not double budget || cost <= budget + (1e-12 * Math.Abs(budget));
}

/// <summary>What is assumed of θ before the test. Each belief gets a ranking of its own.</summary>
/// <param name="Theta">Null to average over the prior.</param>
internal sealed record Belief(string Label, Prior? Prior, IReadOnlyList<double>? Theta)
{
    public PriorMoments? Moments => Prior is null ? null : PriorMoments.Of(Prior);
}
