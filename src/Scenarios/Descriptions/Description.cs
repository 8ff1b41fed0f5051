using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Scenarios.Descriptions;

/// <summary>A model at one θ.</summary>
/// <param name="Sweep">The swept numbers that the model's formulas use.</param>
internal sealed record DescribedPoint(
    Model Model, IReadOnlyList<double> Theta, IReadOnlyList<KeyValuePair<string, double>> Sweep);

/// <summary>What `describe` is asked about.</summary>
/// <param name="Targets">Wanted beside the usual properties.</param>
internal sealed record Description(
    string Name, IReadOnlyList<DescribedPoint> Points, IReadOnlyList<Formula> Targets, IReadOnlyList<string> Notes);
