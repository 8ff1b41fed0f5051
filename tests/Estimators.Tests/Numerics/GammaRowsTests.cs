using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Numerics;

public class GammaRowsTests
{
    private static readonly double[] Shapes =
        [1e-5, 0.01, 0.07, 0.5, 1, 1.3, 2, 6.1, 9.99, 10, 37, 150, 600, 999, 4000];

    public static TheoryData<bool, int> Kinds => new()
    {
        { false, 0 }, { false, 1 }, { false, 2 }, { false, 3 }, { true, 0 }, { true, 1 }, { true, 2 }, { true, 3 },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Tail_MatchesMpmath(bool upper, int order)
    {
        var cases = ReferenceFile.Rows("functions.csv")
            .Where(row => row[0] == (upper ? "LogGammaUpper" : "LogGammaLower"))
            .Select(row => (At: ReferenceFile.Numbers(row[1]), Value: ReferenceFile.Number(row[2])))
            .Where(c => c.At[0] == order)
            .ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, c => AssertClose(c.Value, upper, order, c.At[1], c.At[2]));
    }

    /// <summary>The general function uses the fraction from a + 1 on, so it checks the series up to its end.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void Tail_MatchesTheGeneralFunction_AroundTheEndOfTheSeries(bool upper, int order)
    {
        foreach (double a in Shapes)
        {
            foreach (double share in new[] { 0, 0.4, 0.8, 0.9999, 1.0001, 2 })
            {
                double x = a + 1 + share * Math.Min(2.4 * Math.Sqrt(a), 24);
                AssertClose(Special.LogGammaTail(upper, order, a, x)[0], upper, order, a, x);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Tail_IgnoresOtherLanesOtherRowsAndEarlierCalls(bool upper, int order)
    {
        double[] awkward = [double.NaN, double.PositiveInfinity, 0, -1, 1e300, 1e-310];
        var random = new Random(order);
        for (var round = 0; round < 12; round++)
        {
            double[] shapes = random.GetItems(round % 3 == 2 ? [.. Shapes, .. awkward] : Shapes[1..^1], Lanes.Count);
            Lanes shape = Lanes.From(lane => shapes[lane]);
            Lanes[] x = [.. Enumerable.Range(0, 1 + round).Select(_ => Lanes.From(lane =>
                round % 3 == 2 && random.Next(8) == 0
                    ? random.GetItems(awkward, 1)[0]
                    : shapes[lane] * random.NextDouble() * (round % 3 == 0 ? 1 : 6)))];
            Lanes[] together = [.. x];
            Special.LogGammaTails(upper, random.Next(4), shape, x, new Lanes[x.Length]);
            Special.LogGammaTails(upper, order, shape, together, together);
            Assert.Equal(
                x.SelectMany(row => shapes.Select((a, lane) => Alone(upper, order, a, row[lane]))),
                Lanes.Doubles(together).ToArray());
        }
    }

    private static void AssertClose(double expected, bool upper, int order, double a, double x)
    {
        // 1 − P loses two digits, and each derivative, a difference of larger terms, nearly one more. For a small shape
        // those terms grow like order! / shape^order.
        double relative = 2e-12 * Math.Pow(8, order) + 1.4e-15 / Math.Pow(a, order);
        double found = Alone(upper, order, a, x);
        Assert.True(
            Math.Abs(found - expected) <= relative * Math.Abs(expected) + double.Epsilon,
            $"({a}, {x}) gave {found}, not {expected}");
    }

    private static double Alone(bool upper, int order, double a, double x)
    {
        Lanes[] row = [x];
        Special.LogGammaTails(upper, order, a, row, row);
        return row[0][Lanes.Count - 1];
    }
}
