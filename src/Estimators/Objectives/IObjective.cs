using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>A function of θ on the data, whose highest point is an estimate. It knows nothing of the search.</summary>
internal interface IObjective
{
    Model Model { get; }

    /// <summary>Of the loaded data.</summary>
    SampleExtent Extent { get; }

    /// <summary>Whether it has a definition for data of this kind.</summary>
    bool AppliesTo(Data data);

    /// <summary>Call again whenever the data change.</summary>
    void Load(Data data);

    /// <summary>−∞ where θ rules the data out, and also where the formulas give no number.</summary>
    /// <param name="wanted">The lanes whose value or derivatives will be used.</param>
    /// <param name="order">Of the derivatives that are to be read afterwards.</param>
    Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted, int order = 0);

    Lanes Derivative(int i);

    Lanes Derivative(int i, int j);
}
