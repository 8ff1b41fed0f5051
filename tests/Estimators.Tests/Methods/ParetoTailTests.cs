using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Methods;

public class ParetoTailTests
{
    private const int Draws = 10_000, TailLength = 300;

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0.2)]
    [InlineData(0.7)]
    [InlineData(1.5)]
    public void Shape_OfAGeneralisedParetoSample_IsFound(double k)
    {
        Lanes shapes = new ParetoTail().Shape(Terms(k), Mask.Every);

        // The prior counts as ten points at 0.5.
        double expected = ((TailLength * k) + 5) / (TailLength + 10);
        Expect.Mean(expected, Enumerable.Range(0, Lanes.Count).Select(lane => shapes[lane]));
    }

    [Fact]
    public void Terms_AreHeavy_OnlyWithALongTailThatMatters()
    {
        var tail = new ParetoTail();
        Assert.True(tail.IsHeavy(Terms(1.3), Mask.Every).All);
        Assert.False(tail.IsHeavy(Terms(0.3), Mask.Every).Any);
        Assert.False(tail.IsHeavy([.. Terms(1).Select(term => 1 + (1e-9 * term))], Mask.Every).Any);
    }

    private static Lanes[] Terms(double k)
    {
        var terms = new Lanes[Draws];
        new RandomLanes().Exponentials(terms);
        return Array.ConvertAll(terms, term => Elementary.ExpM1(k * term) / k);
    }
}
