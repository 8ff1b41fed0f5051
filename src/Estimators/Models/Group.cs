namespace SimFarm.Estimators.Models;

/// <summary>Units that share a law.</summary>
/// <param name="Name">Empty for the one sample of a model without groups.</param>
/// <param name="Causes">The latent lifetimes, of which <paramref name="Unit"/> is the first; or none.</param>
/// <param name="FirstLaw">
/// Where a tested group's rows are, among the laws of the model and of the data. Those of no known cause stand here,
/// and the failures by each cause follow.
/// </param>
internal sealed record Group(string Name, bool IsTested, Law Unit, IReadOnlyList<Law> Causes, int FirstLaw)
{
    public Range Laws => FirstLaw..(FirstLaw + 1 + Causes.Count);
}
