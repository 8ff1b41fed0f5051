using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Targets;

/// <summary>
/// What a law's density is multiplied by, or raised to. Integrals that agree in it share their nodes.
/// </summary>
internal sealed record Weighting
{
    /// <summary>The highest power of the distance from the centre that is to be integrated.</summary>
    public int Degree { get; init; }

    /// <summary>The highest power of the cdf.</summary>
    public int CdfDegree { get; init; }

    /// <summary>Of the time over the centre, which must be positive.</summary>
    public double TimePower { get; init; }

    /// <summary>Of the density, when time is measured in the law's span.</summary>
    public double DensityPower { get; init; } = 1;

    /// <summary>Set for the law of the units that survive this time.</summary>
    public double? Beyond { get; init; }
}

/// <summary>
/// Integrals over a law's support, as expressions in θ. They need its density alone. Each is scaled to a size of about
/// 1 by inputs that an <see cref="IntegralRule"/> sets. A target does not depend on those, so they have no derivatives.
/// </summary>
internal sealed class LawIntegral
{
    public const int InputCount = 3;

    /// <summary>The span from the lowest to the highest <see cref="IntegralRule"/> landmark, in units.</summary>
    public const double UnitsInSpan = 6;

    /// <summary>Beyond this cumulative hazard, ln f − ln S has fewer digits than the tail's asymptote.</summary>
    public const double FarHazard = 1e8;

    // exp underflows below this, and the derivatives of such a term may have overflowed.
    private const double LeastLogTerm = -700;

    // A density that integrates to 1 misses by less, even where its tail is extrapolated from rounded times.
    private const double MostMassLost = 1e-5;

    private readonly Expr logDensity;

    public LawIntegral(Law law, Expr logDensity, Weighting weighting, int firstInput, int firstPiece)
    {
        (Law, this.logDensity, Weighting) = (law, logDensity, weighting);
        Centre = new(firstInput, law.Time.Bounds);
        (Unit, HazardBefore) = (new(firstInput + 1, Bounds.Positive), new(firstInput + 2, Bounds.Real));
        Pieces = Piece.Of(
            law, weighting.Beyond is { } time ? SupportEnds.Later(time, law.Lower) : law.Lower, firstPiece);
    }

    public Law Law { get; }

    public Weighting Weighting { get; }

    public IReadOnlyList<Piece> Pieces { get; }

    /// <summary>The median.</summary>
    public Variable Centre { get; }

    public Variable Unit { get; }

    /// <summary>The cumulative hazard where the range starts.</summary>
    public Variable HazardBefore { get; }

    public Expr LogSpan => Log(UnitsInSpan * Unit);

    /// <summary>The integral of the weighted density.</summary>
    public Expr Total => Around(0, 0);

    /// <summary>The logarithm of an integrand that is as hard as any of those that share the nodes.</summary>
    public Expr LogEnvelope(Piece piece)
    {
        (Expr time, _, Expr logWeight) = At(piece);
        Expr z = (time - Centre) / Unit;
        return logWeight + (0.5 * Weighting.Degree * Of(Op.Log1P, z * z))
            + (Weighting.CdfDegree == 0 ? 0 : Weighting.CdfDegree * Of(Op.Log1P, CdfAt(time)));
    }

    /// <summary>With the factor ((x − centre) / unit)^power, and a power of the cdf.</summary>
    public Expr Around(Expr centre, int power, int cdfPower = 0) => Over((time, _, logWeight) =>
    {
        Expr z = (time - centre) / Unit, term = Of(Op.Exp, logWeight) * Product.Of([new(z, power)]);
        Expr slope = logWeight.Derivative(Piece.Position) + (power == 0 ? 0 : power * z.Derivative(Piece.Position) / z);
        term = cdfPower == 0 ? term : term * Product.Of([new(CdfAt(time), cdfPower)]);
        return (term, term / slope);
    });

    /// <summary>With the factor ln f, which is linear in the position where f is a power.</summary>
    public Expr OfLogDensity() => Over((_, log, logWeight) =>
    {
        Expr weight = Of(Op.Exp, logWeight), slope = logWeight.Derivative(Piece.Position);
        return (weight * log, weight / slope * (log - (log.Derivative(Piece.Position) / slope)));
    });

    /// <summary>Has no value where the nodes have missed a part of the law.</summary>
    public Expr Checked(Expr value) =>
        IfNegative(Pow(Total - 1, 2) - (MostMassLost * MostMassLost), value, double.NaN);

    /// <param name="express">
    /// From the time, ln f and the weighted density's logarithm: the integrand, and its antiderivative in a far tail.
    /// </param>
    private Expr Over(Func<Expr, Expr, Expr, (Expr Term, Expr Tail)> express) => Sum.Of(Pieces.Select(piece =>
    {
        (Expr time, Expr log, Expr logWeight) = At(piece);
        (Expr term, Expr tail) = express(time, log, logWeight);
        term = IfNegative(LeastLogTerm - logWeight, term, 0);
        return new Term(
            1,
            Integral.Of(piece.Nodes, position => term.Substitute(Piece.Position, position))
            + Integral.Of(piece.Tails, position => tail.Substitute(Piece.Position, position)));
    }));

    private Expr CdfAt(Expr time) => Law.SafeCdf.Substitute(Law.Time, time);

    private (Expr Time, Expr LogDensity, Expr LogWeight) At(Piece piece)
    {
        (Expr time, Expr logSlope) = piece.Map(Centre, Unit);
        Expr log = logDensity.Substitute(Law.Time, time);
        return (time, log, logSlope + (Weighting.DensityPower * log) + ((Weighting.DensityPower - 1) * LogSpan)
            + (Weighting.TimePower * (Log(time) - Log(Centre))) + (Weighting.Beyond is null ? 0 : HazardBefore));
    }
}
