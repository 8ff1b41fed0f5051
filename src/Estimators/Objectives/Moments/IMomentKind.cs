using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Objectives;

/// <summary>E[Zᵖ·F(X)ʳ], where Z is the lifetime from some centre and in some unit.</summary>
internal delegate Expr Expectation(int power, int cdfPower);

/// <summary>A series of moments, as a location, a spread, and then shapes that have no unit.</summary>
internal interface IMomentKind
{
    /// <summary>The standard deviation of an ordinary law over its spread, roughly.</summary>
    double DeviationsPerSpread { get; }

    /// <summary>Whether its formulas hold for a discrete law and its samples.</summary>
    bool AllowsTies { get; }

    /// <summary>The highest powers of an <see cref="Expectation"/> that the first few need.</summary>
    (int Power, int CdfPower) Degree(int count);

    /// <param name="times">Ascending.</param>
    /// <param name="counts">The units at each. All are 1 unless it <see cref="AllowsTies"/>.</param>
    /// <param name="into">Has room for two at least.</param>
    void OfSample(ReadOnlySpan<Lanes> times, ReadOnlySpan<Lanes> counts, Span<Lanes> into);

    /// <summary>One of those of Z, counted from 0.</summary>
    Expr OfLaw(Expectation expect, int index);
}
