using System.IO.Hashing;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Numerics;

public class FunctionTests
{
    private const double Ulp = 2.220446049250313e-16, Inf = double.PositiveInfinity, NaN = double.NaN;

    private static readonly ILookup<string, Case> Cases = ReferenceFile.Rows("functions.csv")
        .ToLookup(row => row[0], row => new Case(ReferenceFile.Numbers(row[1]), ReferenceFile.Number(row[2])));

    private static readonly Dictionary<string, Subject> Subjects = new()
    {
        ["Exp"] = new(a => Elementary.Exp(a[0]), Ulps(1)),
        ["ExpM1"] = new(a => Elementary.ExpM1(a[0]), Ulps(2)),
        ["Log"] = new(a => Elementary.Log(a[0]), Ulps(2)),
        ["Log1P"] = new(a => Elementary.Log1P(a[0]), Ulps(2)),
        ["Log1MExp"] = new(a => Elementary.Log1MExp(a[0]), Ulps(3)),
        ["Softplus"] = new(a => Elementary.Softplus(a[0]), Ulps(3)),
        ["SinPi"] = new(a => SinCosPi(a[0]).Sin, Ulps(2)),
        ["CosPi"] = new(a => SinCosPi(a[0]).Cos, Ulps(2)),
        ["Sin"] = new(a => Special.Sin(a[0]), Ulps(3)),
        ["Cos"] = new(a => Special.Cos(a[0]), Ulps(3)),
        ["Atan"] = new(a => Special.Atan(a[0]), Ulps(2)),
        ["LogNormalCdf"] = new(a => Special.LogNormalCdf(a[0]), Ulps(6)),
        ["NormalQuantileOfLog"] = new(a => Special.NormalQuantileOfLog(a[0]), c => 4 * Ulp * (1 + Math.Abs(c.Value))),
        ["LogGamma"] = new(a => Special.LogGamma(a[0]), Ulps(4)),

        // Digamma crosses zero, where only its absolute error is small.
        ["PolyGamma"] = new(
            a => Special.PolyGamma((int)a[0][0], a[1]),
            c => 8 * Ulp * (Math.Abs(c.Value) + (c.Arguments[0] == 0 ? 1 : 0))),
        ["LogGammaLower"] = new(a => Special.LogGammaTail(false, (int)a[0][0], a[1], a[2]), GammaTailTolerance),
        ["LogGammaUpper"] = new(a => Special.LogGammaTail(true, (int)a[0][0], a[1], a[2]), GammaTailTolerance),
        ["BetaLower"] = new(a => BetaTails(a).Lower, BetaTolerance),
        ["BetaUpper"] = new(a => BetaTails(a).Upper, BetaTolerance),
    };

    private delegate void SpanForm(ReadOnlySpan<Lanes> x, Span<Lanes> into);

    public static TheoryData<string> Names => [.. Subjects.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Function_MatchesMpmath(string name)
    {
        Assert.NotEmpty(Cases[name]);
        var wrong =
            from c in Cases[name]
            let value = Alone(name, c.Arguments)
            where !(Math.Abs(value - c.Value) <= Subjects[name].Tolerance(c) + double.Epsilon)
            select $"({string.Join(", ", c.Arguments)}) gave {value}, not {c.Value}";
        Assert.True(!wrong.Any(), string.Join('\n', wrong));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Function_IgnoresItsNeighbours(string name)
    {
        double[] awkward = [NaN, Inf, -Inf, 0, -1, 1e300, 1e-310];
        var random = new Random(1);
        var firstIsOrder = name is "PolyGamma" or "LogGammaLower" or "LogGammaUpper";
        foreach (var group in Cases[name].GroupBy(c => firstIsOrder ? c.Arguments[0] : 0))
        {
            var points = group.Select(c => c.Arguments).ToArray();
            points = [.. points, .. awkward.Select(x => (double[])[.. points[0][..^1], x])];
            for (var round = 0; round < 30; round++)
            {
                var mixed = random.GetItems(points, Lanes.Count);
                var together = Subjects[name].Function(
                    [.. mixed[0].Select((_, k) => Lanes.From(lane => mixed[lane][k]))]);
                Assert.Equal(mixed.Select(point => Alone(name, point)), Lanes.Doubles(ref together).ToArray());
            }
        }
    }

    [Theory]
    [InlineData("Exp", new[] { -Inf, -1e4, 0, 710, Inf, NaN }, new[] { 0, 0, 1, Inf, Inf, NaN })]
    [InlineData("ExpM1", new[] { -Inf, -1e4, 0, 710, Inf, NaN }, new[] { -1, -1, 0, Inf, Inf, NaN })]
    [InlineData("Log", new[] { -Inf, -1, -0.0, 0, 1, Inf, NaN }, new[] { NaN, NaN, -Inf, -Inf, 0, Inf, NaN })]
    [InlineData("Log1P", new[] { -Inf, -2, -1, 0, Inf, NaN }, new[] { NaN, NaN, -Inf, 0, Inf, NaN })]
    [InlineData("Log1MExp", new[] { -Inf, 0, 1e-300, Inf, NaN }, new[] { 0, -Inf, NaN, NaN, NaN })]
    [InlineData("Softplus", new[] { -Inf, Inf, NaN }, new[] { 0, Inf, NaN })]
    [InlineData("Sin", new[] { 0, Inf, NaN }, new[] { 0, NaN, NaN })]
    [InlineData("Cos", new[] { 0, Inf, NaN }, new[] { 1, NaN, NaN })]
    [InlineData("Atan", new[] { -Inf, 0, Inf, NaN }, new[] { -Math.PI / 2, 0, Math.PI / 2, NaN })]
    [InlineData("LogNormalCdf", new[] { -Inf, -1e200, 1e200, Inf, NaN }, new[] { -Inf, -Inf, 0, 0, NaN })]
    [InlineData("NormalQuantileOfLog", new[] { -Inf, 0, 1, NaN }, new[] { -Inf, Inf, NaN, NaN })]
    [InlineData("LogGamma", new[] { -0.5, 0, 1, 2, Inf, NaN }, new[] { NaN, Inf, 0, 0, Inf, NaN })]
    public void Function_AtItsLimits(string name, double[] arguments, double[] expected) =>
        Assert.Equal(expected, arguments.Select(x => Alone(name, x)));

    [Fact]
    public void Tails_AtTheEndsOfTheSupport()
    {
        Assert.Equal([-Inf, 0, NaN], new[] { 0, Inf, NaN }.Select(x => Alone("LogGammaLower", 0, 2.5, x)));
        Assert.Equal([0, -Inf, NaN], new[] { 0, Inf, NaN }.Select(x => Alone("LogGammaUpper", 0, 2.5, x)));
        Assert.Equal([NaN, NaN], new[] { 0, NaN }.Select(shape => Alone("LogGammaUpper", 0, shape, 1)));
        Assert.Equal([0, 1, NaN], new[] { 0, 1, NaN }.Select(v => Alone("BetaLower", 2, 3, v)));
        Assert.Equal([1, 0, NaN], new[] { 0, 1, NaN }.Select(v => Alone("BetaUpper", 2, 3, v)));
    }

    [Fact]
    public void SpanForms_InPlace_EqualTheSingleForms()
    {
        (string Name, SpanForm Form)[] forms =
        [
            ("Exp", Elementary.Exp), ("ExpM1", Elementary.ExpM1), ("Log", Elementary.Log), ("Log1P", Elementary.Log1P),
            ("Log1MExp", Elementary.Log1MExp), ("Softplus", Elementary.Softplus),
        ];
        foreach (var (name, form) in forms)
        {
            double[] everything = [.. Cases[name].Select(c => c.Arguments[0]), NaN, Inf, -Inf, 0];
            double[] moderate = [.. everything.Where(x => Math.Abs(x) is > 1e-3 and < 100)];
            foreach (var (rows, pool) in new[] { 0, 1, 2, 3, 8, 41 }.SelectMany(
                n => new[] { (n, everything), (n, moderate) }))
            {
                var arguments = new Random(rows).GetItems(pool, rows * Lanes.Count);
                var buffer = new LaneBuffer(rows);
                arguments.CopyTo(Lanes.Doubles(buffer.Span));
                form(buffer.Span, buffer.Span);
                Assert.Equal(arguments.Select(x => Alone(name, x)), Lanes.Doubles(buffer.Span).ToArray());
            }
        }
    }

    [Fact]
    public void Split_IsExact()
    {
        foreach (var x in new[] { 1, 1.75, 2, 0.3, 3e-308, 1.7e308 })
        {
            var mantissa = Elementary.Split(x, out var exponent)[0];
            Assert.Equal((Math.ILogB(x), x), ((int)exponent[0], Math.ScaleB(mantissa, (int)exponent[0])));
        }
    }

    /// <summary>
    /// Fails on a processor that computes other bits, and after a change that needs a new numerics version.
    /// </summary>
    [Fact]
    public void Functions_HaveTheSameBitsEverywhere()
    {
        var values = Subjects.Keys.Order(StringComparer.Ordinal)
            .SelectMany(name => Cases[name].Select(c => Alone(name, c.Arguments)));
        Assert.Equal(8755575056622466906UL, XxHash64.HashToUInt64([.. values.SelectMany(BitConverter.GetBytes)]));
    }

    private static double Alone(string name, params double[] arguments) =>
        Subjects[name].Function([.. arguments.Select(x => (Lanes)x)])[Lanes.Count - 1];

    private static Func<Case, double> Ulps(double count) => c => count * Ulp * Math.Abs(c.Value);

    // A tail near e⁻⁷⁰⁰ carries the rounding error of that exponent. Derivatives are differences of larger terms,
    // which for a small shape grow like order! / shape^order.
    private static double GammaTailTolerance(Case c) =>
        (c.Arguments[0] == 0 ? 2e-13 : 1e-11 + 6 * Ulp / Math.Pow(c.Arguments[1], c.Arguments[0])) * Math.Abs(c.Value);

    private static double BetaTolerance(Case c)
    {
        var size = c.Arguments[0] + c.Arguments[1] + 2;
        return c.Value == 0 ? 0 : 4 * Ulp * (size * Math.Log(size) - Math.Log(c.Value)) * c.Value;
    }

    private static (Lanes Sin, Lanes Cos) SinCosPi(Lanes t)
    {
        Elementary.SinCosPi(t, out var sin, out var cos);
        return (sin, cos);
    }

    private static (Lanes Lower, Lanes Upper) BetaTails(Lanes[] a)
    {
        Special.BetaTails(a[0], a[1], Special.LogBeta(a[0], a[1]), a[2], 1 - a[2], out var lower, out var upper);
        return (lower, upper);
    }

    private sealed record Case(double[] Arguments, double Value);

    private sealed record Subject(Func<Lanes[], Lanes> Function, Func<Case, double> Tolerance);
}
