using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>
/// A lifetime law, seen as the map between time and cumulative hazard, on which scale every law is the unit
/// exponential. Its parameters may differ by lane. The two spans of a call may be the same.
/// </summary>
internal interface ILifetimes
{
    /// <summary>Whether the times are whole numbers, so that units can fail together.</summary>
    bool IsDiscrete => false;

    /// <summary>
    /// The ends of the support that no parameter moves, or else infinities. A range must be open where it reaches one.
    /// </summary>
    Bounds FixedSupport => Bounds.Real;

    void TimesAt(ReadOnlySpan<Lanes> cumulativeHazards, Span<Lanes> times);

    void CumulativeHazardsAt(ReadOnlySpan<Lanes> times, Span<Lanes> into);

    Lanes CumulativeHazardAt(in Lanes time)
    {
        Lanes hazard = default;
        CumulativeHazardsAt(new ReadOnlySpan<Lanes>(in time), new Span<Lanes>(ref hazard));
        return hazard;
    }
}
