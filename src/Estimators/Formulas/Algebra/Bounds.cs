using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Formulas;

/// <summary>Where an expression's value can lie. Rewrites such as ln(ab) = ln a + ln b need the sign.</summary>
internal readonly record struct Bounds(double Lower, double Upper)
{
    public static readonly Bounds Real = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Bounds Positive = new(0, double.PositiveInfinity);
    public static readonly Bounds Negative = new(double.NegativeInfinity, 0);
    public static readonly Bounds Unit = new(0, 1);

    public bool IsPositive => Lower >= 0;

    public bool IsNegative => Upper <= 0;

    public static Bounds operator +(Bounds a, Bounds b) => Between(a.Lower + b.Lower, a.Upper + b.Upper);

    public static Bounds operator *(Bounds a, Bounds b)
    {
        double[] corners =
            [Times(a.Lower, b.Lower), Times(a.Lower, b.Upper), Times(a.Upper, b.Lower), Times(a.Upper, b.Upper)];
        return Between(corners.Min(), corners.Max());

        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }

    public static Bounds Of(Op op, int order, IReadOnlyList<Expr> arguments)
    {
        var (low, high) = arguments[0].Bounds;
        return op switch
        {
            Op.Exp => new(Portable.Exp(low), Portable.Exp(high)),
            Op.ExpM1 => new(low >= 0 ? 0 : -1, high <= 0 ? 0 : double.PositiveInfinity),
            Op.Log => Between(Portable.Log(Math.Max(low, 0)), Portable.Log(high)),
            Op.Log1P or Op.Asinh =>
                new(low >= 0 ? 0 : double.NegativeInfinity, high <= 0 ? 0 : double.PositiveInfinity),
            Op.Log1MExp or Op.LogNormalCdf or Op.LogCdfOfLogHazard => Negative,
            Op.LogGammaLower or Op.LogGammaUpper or Op.LogBetaTail when order == 0 => Negative,
            Op.Softplus or Op.Odds or Op.CappedExp or Op.CdfSlope or Op.ReversedSlope => Positive,
            Op.Logistic => Unit,
            Op.Sin or Op.Cos => new(-1, 1),
            Op.Atan => new(Portable.Atan(low), Portable.Atan(high)),
            Op.IfNegative => new(
                Math.Min(arguments[1].Bounds.Lower, arguments[2].Bounds.Lower),
                Math.Max(arguments[1].Bounds.Upper, arguments[2].Bounds.Upper)),
            _ => Real,
        };
    }

    public Bounds Pow(double exponent)
    {
        if (IsPositive)
        {
            return Between(Portable.Pow(Math.Abs(Lower), exponent), Portable.Pow(Upper, exponent));
        }

        return !double.IsOddInteger(exponent) ? Positive : IsNegative ? Negative : Real;
    }

    private static Bounds Between(double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? Real : new(Math.Min(a, b), Math.Max(a, b));
}
