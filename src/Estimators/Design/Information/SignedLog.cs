using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Design;

/// <summary>
/// A number in each lane, held as its sign and logarithm. A prior reaches shapes like 0.001, where ordinary quantiles
/// are exp(±1000) and overflow a double although the scores at them are moderate.
/// </summary>
internal readonly record struct SignedLog(Lanes Sign, Lanes Log)
{
    // Below exp(−40), the second term of a series is lost in rounding.
    private const double Negligible = -40;

    public static SignedLog One => new(1, 0);

    public Lanes Value => Sign * Elementary.Exp(Log);

    public Mask IsNegative => Sign < 0 & Log > double.NegativeInfinity;

    public static SignedLog operator -(in SignedLog a) => new(-a.Sign, a.Log);

    public static SignedLog operator *(in SignedLog a, in SignedLog b) => new(a.Sign * b.Sign, a.Log + b.Log);

    public static SignedLog operator +(in SignedLog a, in SignedLog b)
    {
        SignedLog larger = Select(a.Log >= b.Log, a, b);
        Lanes gap = -Lanes.Abs(a.Log - b.Log);
        Mask alike = Lanes.Equal(a.Sign, b.Sign);
        Lanes change = Lanes.Select(
            alike, alike.Any ? Elementary.Softplus(gap) : 0, alike.All ? 0 : Elementary.Log1MExp(gap));
        return new(
            larger.Sign, larger.Log + Lanes.Select(Lanes.Equal(a.Log + b.Log, double.NegativeInfinity), 0, change));
    }

    public static SignedLog Of(in Lanes value) => new(Lanes.Select(value < 0, -1, 1), Elementary.Log(Lanes.Abs(value)));

    public static SignedLog Select(in Mask mask, in SignedLog a, in SignedLog b) =>
        new(Lanes.Select(mask, a.Sign, b.Sign), Lanes.Select(mask, a.Log, b.Log));

    public SignedLog Pow(double exponent) => double.IsInteger(exponent)
        ? new(double.IsOddInteger(exponent) ? Sign : 1, exponent * Log)
        : new(1, Lanes.Select(IsNegative, double.NaN, exponent * Log));

    public SignedLog Exp() => new(1, Value);

    public SignedLog Ln() => Of(Lanes.Select(IsNegative, double.NaN, Log));

    public SignedLog ExpM1()
    {
        Lanes size = Elementary.Exp(Log);
        return new(
            Sign, Lanes.Select(Log < Negligible, Log, Lanes.Select(Sign > 0, size, 0) + Elementary.Log1MExp(-size)));
    }

    public SignedLog Log1P() => Select(Log < Negligible, this, (One + this).Ln());

    public SignedLog Log1MExp() => Select(Value < Negligible, -Exp(), (-ExpM1()).Ln());
}
