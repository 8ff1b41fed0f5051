using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Draws many lifetimes at one θ faster than a search for each would. It fills itself as it is used.</summary>
internal interface IQuantileTable
{
    void Reset(ReadOnlySpan<Lanes> theta);

    Lanes TimeAt(in Lanes cumulativeHazard);
}
