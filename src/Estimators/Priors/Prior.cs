namespace SimFarm.Estimators.Priors;

/// <param name="Marginals">Independent, one for each free parameter.</param>
internal sealed record Prior(string Name, IReadOnlyList<BoundMarginal> Marginals)
{
    /// <summary>All that decides the prior's numbers. Its name does not.</summary>
    public string Key => string.Join("; ", Marginals.Select(marginal => marginal.Key));
}
