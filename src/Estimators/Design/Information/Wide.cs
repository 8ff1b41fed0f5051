using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A number in each lane, held as its sign and logarithm. A prior reaches shapes like 0.001, where ordinary quantiles are
/// exp(±1000) and overflow a double although the scores at them are moderate.
/// </summary>
internal readonly record struct Wide(Lanes Sign, Lanes Log)
{
    // Below exp(−40), the second term of a series is lost in rounding.
    private const double Negligible = -40;

    public static Wide One => new(1, 0);

    public Lanes Value => Sign * Elementary.Exp(Log);

    public Mask IsNegative => Sign < 0 & Log > double.NegativeInfinity;

    public static Wide operator -(in Wide a) => new(-a.Sign, a.Log);

    public static Wide operator *(in Wide a, in Wide b) => new(a.Sign * b.Sign, a.Log + b.Log);

    public static Wide operator +(in Wide a, in Wide b)
    {
        Wide larger = Select(a.Log >= b.Log, a, b);
        Lanes gap = -Lanes.Abs(a.Log - b.Log);
        Mask alike = Lanes.Equal(a.Sign, b.Sign);
        Lanes change = Lanes.Select(alike, alike.Any ? Elementary.Softplus(gap) : 0, alike.All ? 0 : Elementary.Log1MExp(gap));
        return new(larger.Sign, larger.Log + Lanes.Select(Lanes.Equal(a.Log + b.Log, double.NegativeInfinity), 0, change));
    }

    public static Wide Of(in Lanes value) => new(Lanes.Select(value < 0, -1, 1), Elementary.Log(Lanes.Abs(value)));

    public static Wide Select(in Mask mask, in Wide a, in Wide b) =>
        new(Lanes.Select(mask, a.Sign, b.Sign), Lanes.Select(mask, a.Log, b.Log));

    public Wide Pow(double exponent) => double.IsInteger(exponent)
        ? new(double.IsOddInteger(exponent) ? Sign : 1, exponent * Log)
        : new(1, Lanes.Select(IsNegative, double.NaN, exponent * Log));

    public Wide Exp() => new(1, Value);

    public Wide Ln() => Of(Lanes.Select(IsNegative, double.NaN, Log));

    public Wide ExpM1()
    {
        Lanes size = Elementary.Exp(Log);
        return new(Sign, Lanes.Select(Log < Negligible, Log, Lanes.Select(Sign > 0, size, 0) + Elementary.Log1MExp(-size)));
    }

    public Wide Log1P() => Select(Log < Negligible, this, (One + this).Ln());

    public Wide Log1MExp() => Select(Value < Negligible, -Exp(), (-ExpM1()).Ln());
}
