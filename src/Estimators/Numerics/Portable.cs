namespace SimFarm.Estimators.Numerics;

/// <summary>
/// Functions of one number for constants, which reach seeds and storage keys and so must have the same bits on every
/// system. They work in 31 digits and round once, which gives the double nearest to the true value.
/// </summary>
internal static class Portable
{
    // Beyond these, the exponential is 0 or infinite in a double, and tanh is 1.
    private const double LeastExponent = -746, MostExponent = 710, LevelTanh = 20;

    // Enough for 31 digits of the exponential up to ln 2 / 2, and of the sine and cosine up to π / 4.
    private const int SeriesTerms = 28;

    private static readonly DoubleDouble Ln2 = new(0.6931471805599453, 2.3190468138462996e-17);
    private static readonly DoubleDouble Ln10 = new(2.302585092994046, -2.1707562233822494e-16);
    private static readonly DoubleDouble HalfPi = new(1.5707963267948966, 6.123233995736766e-17);

    public static double Exp(double x) => Exp((DoubleDouble)x);

    public static double Log(double x) => IsOrdinary(x) ? PreciseLog(x).High : LogAtEnd(x);

    public static double Log10(double x) => IsOrdinary(x) ? (PreciseLog(x) / Ln10).High : LogAtEnd(x);

    public static double Pow(double x, double y)
    {
        // The standard fixes the results at zeros, ones, infinities and NaN.
        if (!IsOrdinary(Math.Abs(x)) || !IsOrdinary(Math.Abs(y)) || Math.Abs(x) == 1)
        {
            return Math.Pow(x, y);
        }

        if (y is 1 or 2 or -1)
        {
            return y == 1 ? x : y == 2 ? x * x : 1 / x;
        }

        DoubleDouble log = PreciseLog(Math.Abs(x));
        double rough = log.High * y, size = Exp(Math.Abs(rough) < -LeastExponent ? log * y : rough);
        return x > 0 || double.IsEvenInteger(y) ? size : double.IsInteger(y) ? -size : double.NaN;
    }

    public static double Sinh(double x) => Math.Abs(x) < MostExponent - 1
        ? (PreciseExpM1(x) - PreciseExpM1(-x)).High / 2
        : Math.CopySign(Cosh(x), x);

    public static double Cosh(double x) => Math.Abs(x) < MostExponent - 1
        ? (PreciseExpM1(x) + PreciseExpM1(-x) + 2).High / 2
        : double.IsFinite(x) ? Exp(Math.Abs(x) - Ln2) : Math.Abs(x);

    public static double Tanh(double x) => Math.Abs(x) < LevelTanh
        ? (PreciseExpM1(2 * x) / (PreciseExpM1(2 * x) + 2)).High
        : double.IsNaN(x) ? x : Math.CopySign(1, x);

    /// <summary>The sine, cosine and tangent lose their last digits beyond about 10¹⁴.</summary>
    public static double Sin(double x) => SinCos(x).Sin.High;

    public static double Cos(double x) => SinCos(x).Cos.High;

    public static double Tan(double x) => (SinCos(x).Sin / SinCos(x).Cos).High;

    public static double Atan(double x)
    {
        double angle = Special.Atan(x)[0];
        (DoubleDouble sin, DoubleDouble cos) = SinCos(angle);

        // The tangent of the angle that is still missing.
        return double.IsFinite(x) ? angle + (((cos * x) - sin) / (cos + (sin * x))).High : angle;
    }

    private static bool IsOrdinary(double x) => x is > 0 and <= double.MaxValue;

    private static double LogAtEnd(double x) => x == 0 ? double.NegativeInfinity : x > 0 ? x : double.NaN;

    private static double Exp(DoubleDouble x) =>
        x.High < LeastExponent ? 0
        : x.High < MostExponent ? Math.ScaleB((Reduce(x, out int exponent) + 1).High, exponent)
        : x.High + double.PositiveInfinity;

    private static DoubleDouble PreciseExpM1(double x)
    {
        DoubleDouble rest = Reduce(x, out int exponent);
        return exponent == 0 ? rest : (rest + 1).TimesPowerOfTwo(exponent) - 1;
    }

    /// <summary>The p for which eˣ = 2^exponent·(1 + p).</summary>
    private static DoubleDouble Reduce(DoubleDouble x, out int exponent)
    {
        exponent = (int)Math.Round(x.High / Ln2.High);
        DoubleDouble rest = x - (Ln2 * exponent), sum = 0;
        for (int k = SeriesTerms; k > 0; k--)
        {
            sum = (sum + 1) * rest / k;
        }

        return sum;
    }

    /// <summary>One of Newton's steps doubles the digits of an ordinary logarithm.</summary>
    private static DoubleDouble PreciseLog(double x)
    {
        double rough = Elementary.Log(x)[0];
        DoubleDouble rest = Reduce(-rough, out int exponent);
        double scaled = Math.ScaleB(x, exponent);
        return (rest * scaled) + ((DoubleDouble)scaled - 1) + rough;
    }

    private static (DoubleDouble Sin, DoubleDouble Cos) SinCos(double x)
    {
        double quarters = Math.Round(x / HalfPi.High);
        DoubleDouble rest = x - (HalfPi * quarters), square = rest * rest, sin = 1, cos = 1;
        for (int k = SeriesTerms; k > 0; k -= 2)
        {
            (sin, cos) = (1 - (sin * square / (k * (k + 1))), 1 - (cos * square / (k * (k - 1))));
        }

        sin *= rest;
        return (quarters - (4 * Math.Floor(quarters / 4))) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }
}
