namespace SimFarm.Estimators.Numerics;

/// <summary>A finite number of about 31 digits, as the sum of two doubles (Dekker, 1971).</summary>
/// <param name="High">The nearest double.</param>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = ExactSum(a.High, b.High), low = ExactSum(a.Low, b.Low);
        DoubleDouble partial = ExactSum(high.High, high.Low + low.High);
        return ExactSum(partial.High, partial.Low + low.Low);
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High, error = Math.FusedMultiplyAdd(a.High, b.High, -product);
        return ExactSum(product, error + ((a.High * b.Low) + (a.Low * b.High)));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.High / b.High;
        return ExactSum(first, (a - (b * first)).High / b.High);
    }

    public DoubleDouble TimesPowerOfTwo(int exponent) => new(Math.ScaleB(High, exponent), Math.ScaleB(Low, exponent));

    private static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b, share = sum - a;
        return new(sum, (a - (sum - share)) + (b - share));
    }
}
