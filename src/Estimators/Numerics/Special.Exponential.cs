namespace SimFarm.Estimators.Numerics;

// Relatives of exp and log whose plain formulas cancel near 0.
internal static partial class Special
{
    // Beyond this, 1 vanishes beside x², which may itself overflow.
    private const double HugeSinh = 1e9;

    public static Lanes Asinh(in Lanes x)
    {
        Lanes size = Lanes.Abs(x), square = x * x;
        Lanes angle = Lanes.Select(
            size > HugeSinh,
            Elementary.Log(size) + Ln2,
            Elementary.Log1P(size + (square / (1 + Lanes.Sqrt(1 + square)))));
        return Lanes.Select(x < 0, -angle, angle);
    }

    /// <summary>ln((eᶻ − 1) / z), which is 0 at 0, or one of its first four derivatives.</summary>
    public static Lanes LogRelativeExp(int order, in Lanes z)
    {
        // The series is z/2 + Σ B₂ₖ·z²ᵏ / (2k·(2k)!), and within 1 of 0 its eight terms leave only rounding.
        Span<double> series = stackalloc double[(2 * Bernoulli.Length) + 1];
        series.Clear();
        double factorial = 1;
        for (int power = 1; power < series.Length; power++)
        {
            factorial *= power;
            series[^(power + 1)] =
                power == 1 ? 0.5 : power % 2 == 0 ? Bernoulli[(power / 2) - 1] / (power * factorial) : 0;
            for (int i = 0; i < order; i++)
            {
                series[^(power + 1)] *= power - i;
            }
        }

        Lanes size = Lanes.Abs(z), inverse = 1 / z, odds = 1 / Elementary.ExpM1(z), bend = odds * (1 + odds);
        Lanes far = order switch
        {
            0 => Lanes.Max(z, 0) + Elementary.Log1MExp(-size) - Elementary.Log(size),
            1 => 1 + odds - inverse,
            2 => Power(inverse, 2) - bend,
            3 => (bend * (1 + (2 * odds))) - (2 * Power(inverse, 3)),
            4 => (6 * Power(inverse, 4)) - (bend * (1 + (6 * bend))),
            _ => throw new ArgumentOutOfRangeException(nameof(order)),
        };
        return Lanes.Select(size < 1, Polynomial(series[..^order], z), far);
    }
}
