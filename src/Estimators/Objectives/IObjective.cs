using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>A function of θ on the data, whose highest point is an estimate. It knows nothing of the search.</summary>
internal interface IObjective
{
    Model Model { get; }

    /// <summary>Of the loaded data.</summary>
    SampleExtent Extent { get; }

    /// <summary>
    /// Whether each row adds a smooth term of its own, so that a few weighted rows can stand in for many.
    /// </summary>
    bool IsSumOverRows => false;

    /// <summary>Whether it has a shallow peak for each failure that an end of the support may pass.</summary>
    bool HasRipples => false;

    /// <summary>Whether it may fit some failures and give up on the rest, with a peak for each choice.</summary>
    bool MayIgnoreFailures => false;

    /// <summary>Whether only a height of 0 is an estimate.</summary>
    bool IsEquation => false;

    /// <summary>Where the loaded data alone show that an equation cannot be solved.</summary>
    Mask HasNoRoot => Mask.None;

    /// <summary>Whether its curvature at the peak gives standard errors.</summary>
    bool IsInformation => true;

    /// <summary>Whether θ must leave the data inside this end.</summary>
    bool LeavesRoomAt(SupportEnd end) => true;

    /// <summary>Why it has no definition for data of this kind, if so.</summary>
    Cause ObstacleIn(Data data);

    /// <summary>The data in the form that <see cref="Load"/> takes, and that a search may thin or rearrange.</summary>
    /// <param name="spare">Room for them, if they are not as given.</param>
    Data Restate(Data data, Data spare) => data;

    /// <summary>Call again whenever the data change.</summary>
    void Load(Data data);

    /// <summary>−∞ where θ rules the data out, and also where the formulas give no number.</summary>
    /// <param name="wanted">The lanes whose value or derivatives will be used.</param>
    Lanes At(ReadOnlySpan<Lanes> theta, in Mask wanted);

    /// <summary>
    /// As <see cref="At"/>, and leaves two orders of derivatives to be read. They are in the logarithm of every
    /// parameter that has one, since in a parameter such as 1e-200 they would overflow.
    /// </summary>
    Lanes Expand(ReadOnlySpan<Lanes> theta, in Mask wanted);

    Lanes Derivative(int i);

    Lanes Derivative(int i, int j);

    /// <summary>One that costs less, and whose peak is near. It must leave the same room for the data.</summary>
    IObjective? GuideFor(SampleShape shape) => null;

    /// <summary>Another to explore with, for data whose rows may have any weights. It need not be as exact.</summary>
    IObjective ForWeightedRows();
}
