using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// One log density in all the parameters, up to a constant. That is all that a posterior method sees.
/// </summary>
/// <param name="Marginals">A factor for each free parameter, which also sets its range.</param>
internal sealed record Prior(string Name, IReadOnlyList<BoundMarginal> Marginals)
{
    /// <summary>
    /// The logarithm of a further factor, in the model's variables, that makes the parameters dependent.
    /// </summary>
    public Expr? Coupling { get; init; }

    /// <summary>All that decides the prior's numbers. Its name does not.</summary>
    public string Key => string.Join("; ", Marginals.Select(marginal => marginal.Key))
        + (Coupling is null ? "" : $"; {Coupling.Digest:x}");

    public IReadOnlyList<Bounds> Ranges => [.. Marginals.Select(marginal => marginal.Support)];

    /// <summary>Where this is false, the posterior's own tails tell whether it is proper.</summary>
    public bool IsKnownToBeProper => Coupling is null && Marginals.All(marginal => marginal.IsProper);

    /// <param name="theta">An expression for each free parameter.</param>
    public Expr LogDensity(IReadOnlyList<Expr> theta) =>
        Sum.Of(Marginals.Select((marginal, i) => new Term(1, marginal.LogKernel(theta[i]))))
        + (Coupling is null ? 0 : new Substitution(theta).Of(Coupling));
}
