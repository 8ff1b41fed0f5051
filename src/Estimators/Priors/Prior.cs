using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Priors;

/// <summary>
/// One log density in all the parameters, up to a constant: an expression, plus any terms that are integrals. That is
/// all that a posterior method sees.
/// </summary>
/// <param name="Marginals">A factor for each free parameter, which also sets its range.</param>
internal sealed record Prior(string Name, IReadOnlyList<BoundMarginal> Marginals)
{
    /// <summary>
    /// The logarithm of a further factor, in the model's variables, that makes the parameters dependent.
    /// </summary>
    public Expr? Coupling { get; init; }

    public IReadOnlyList<PriorTerm> Terms { get; init; } = [];

    /// <summary>Whether the coupling and the terms are all densities that were normalised.</summary>
    public bool IsNormalised { get; init; }

    /// <summary>Set for E-Bayes, whose own priors are the ones that count.</summary>
    public Expectation? Expectation { get; init; }

    /// <summary>What the marginals' texts leave out, as clauses that follow them. The same in every cell.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>All that decides the prior's numbers. Its name does not.</summary>
    public string Key => string.Join("; ", Marginals.Select(marginal => marginal.Key))
        + (Coupling is null ? "" : $"; {Coupling.Digest:x}")
        + string.Concat(Terms.Select(term => $"; {term.Key}"))
        + (Expectation is null ? "" : $"; {Expectation.Key}");

    public IReadOnlyList<Bounds> Ranges => [.. Marginals.Select(marginal => marginal.Support)];

    /// <summary>Whether the marginals are all there is to it.</summary>
    public bool IsIndependent => Coupling is null && Terms is [];

    /// <summary>Where this is false, the posterior's own tails tell whether it is proper.</summary>
    public bool IsKnownToBeProper =>
        (IsIndependent || IsNormalised) && Marginals.All(marginal => marginal.IsRangeOnly || marginal.IsProper);

    /// <summary>Roughly how many times the work of a plain prior an estimate takes.</summary>
    public double Effort => (Expectation?.UsualNodes ?? 1) * (Terms.Any(term => term.Parameters.Count > 2) ? 20 : 1);

    /// <summary>Whether a dependent parameter's own kernel is its marginal, since the rest integrates to 1.</summary>
    public bool HasOwnMarginal(int parameter) => IsNormalised && !Marginals[parameter].IsRangeOnly;

    /// <summary>Without the <see cref="Terms"/>.</summary>
    /// <param name="theta">An expression for each free parameter.</param>
    public Expr LogDensity(IReadOnlyList<Expr> theta) =>
        Sum.Of(Marginals.Select((marginal, i) => new Term(1, marginal.LogKernel(theta[i]))))
        + (Coupling is null ? 0 : new Substitution(theta).Of(Coupling));

    /// <summary>The sum of the terms, for one thread. Null if there are none.</summary>
    public LogFactor? OpenTerms(bool forBulk = false)
    {
        LogFactor[] factors = [.. Terms.Select(term => forBulk ? term.OpenForBulk() : term.Open())];
        return factors is [] ? null : theta =>
        {
            Lanes total = 0;
            foreach (LogFactor factor in factors)
            {
                total += factor(theta);
            }

            return total;
        };
    }
}
