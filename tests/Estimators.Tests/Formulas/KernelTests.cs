using CsCheck;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Tests.Formulas.RandomFormulas;

namespace SimFarm.Estimators.Tests.Formulas;

public class KernelTests
{
    private static readonly SampleColumn Times = new(new(0, SampleShape.Exact), false, Bounds.Positive);

    [Theory]
    [InlineData(false, "A")]
    [InlineData(true, "a * log(A) + u * B")]
    [InlineData(true, "log(1 - exp(-a * x * A^2)) + log(1 + exp(r * B))")]
    public void SumOverASample_IsThePlainSum_AfterAnyChange(bool multiplyLogs, string shape)
    {
        var cases = Gen.Select(Text(2), Text(1), Point.Array[3], Point.Array[1, 20], Point.Array[1, 20]);
        var compared = 0;
        foreach (var (a, b, points, first, second) in Draw(cases, 500))
        {
            var text = Fill(shape, a, b);
            var kernel = new Kernel(new SampleSums(new(0, SampleShape.Exact), multiplyLogs)
                .Of(Graph(text).Substitute(Variables[0], Times)));
            var (data, point) = (new SampleLanes(), points[0]);

            // Everything changes, then one input, then the sample alone, then another input.
            foreach (var (rows, input) in new[] { (first, 0), (first, 1), (second, 0), (second, 3) })
            {
                var sample = new Sample(rows.DistinctBy(row => row[0])
                    .Select((row, i) => Observation.At(row[0], multiplyLogs ? 1 : 1 + (i % 3))));
                if (input == 0)
                {
                    data.Broadcast(sample);
                    kernel.Load(new(data));
                }

                point = [.. point.Select((value, i) => i == input ? points[1][i] : value)];
                var total = kernel.At(point)[0][0];
                var terms = sample.Observations
                    .Select(o => (o.Count, Plain: Plain(text, [o.Lower, .. point[1..]]))).ToArray();

                // A product answers NaN where it has lost digits, and the caller then adds the logarithms.
                if (terms.All(term => term.Plain is not null) && !(multiplyLogs && double.IsNaN(total)))
                {
                    var sum = terms.Sum(term => term.Count * term.Plain!.Value.Value);
                    var error = terms.Sum(term => term.Count * term.Plain!.Value.Error);
                    Assert.True(
                        Math.Abs(total - sum) <= (100 * error) + 1e-12, $"Σ {text} is {sum}, but compiles to {total}");
                    compared++;
                }
            }
        }

        Assert.True(compared > 400, $"only {compared} were compared");
    }

    [Theory]
    [InlineData(false, "A")]
    [InlineData(false, "log(1 - exp(a * log(1 - exp(-u * x)))) * A + B")]
    [InlineData(true, "a * log(A) + u * B")]
    public void Sweep_HasTheBitsOfOneRunEach(bool multiplyLogs, string shape)
    {
        var numbers = 0;
        foreach (var (a, b, points, rows) in Draw(
            Gen.Select(Text(2), Text(1), Point.Array[1, 20], Point.Array[1, 20]), 300))
        {
            var text = Fill(shape, a, b);
            var code = new Code(new SampleSums(new(0, SampleShape.Exact), multiplyLogs)
                .Of(Graph(text).Substitute(Variables[0], Times)));
            var (swept, plain, data) = (new Kernel(code), new Kernel(code), new SampleLanes());
            data.Broadcast(new Sample(rows.DistinctBy(row => row[0])
                .Select((row, i) => Observation.At(row[0], multiplyLogs ? 1 : 1 + (i % 3)))));
            swept.Load(new(data));
            plain.Load(new(data));
            for (var input = 1; input < Variables.Length; input++)
            {
                // The second run must notice that the other inputs have changed.
                var sweep = new Sweep(swept, input, 0);
                foreach (var others in new[] { points[0], rows[0] })
                {
                    swept.Set([.. others.Select(value => (Lanes)value)]);
                    sweep.Run([.. points.Select(point => (Lanes)point[input])]);
                    for (var i = 0; i < points.Length; i++)
                    {
                        var expected =
                            plain.At([.. others.Select((value, k) => k == input ? points[i][k] : value)])[0][0];
                        Assert.True(
                            expected.Equals(sweep[0][i][0]), $"Σ {text} is {expected}, but swept {sweep[0][i][0]}");
                        numbers += double.IsFinite(expected) ? 1 : 0;
                    }
                }
            }
        }

        Assert.True(numbers > 3000, $"only {numbers} were numbers");
    }

    [Fact]
    public void ProductOfManySmallFactors_DoesNotUnderflow()
    {
        var data = new SampleLanes();
        data.Broadcast(new Sample(Enumerable.Range(1, 5000).Select(i => Observation.At(i * 1e-12))));
        var total = new SampleSums(new(0, SampleShape.Exact), true)
            .Of(Graph("log(1 - exp(-a * x))").Substitute(Variables[0], Times));
        var kernel = new Kernel(total);
        kernel.Load(new(data));
        Assert.Equal(
            Enumerable.Range(1, 5000).Sum(i => Math.Log(i * 2e-12) - (i * 1e-12)), kernel.At([0, 2])[0][0], 1e-8);
    }

    [Fact]
    public void Lane_HasTheSameBits_WhateverItsNeighboursHold()
    {
        double[] hostile = [double.NaN, 1e300, -1e300, 0, double.PositiveInfinity, 1e-310, 800];
        foreach (var (text, point) in Draw(Gen.Select(Text(3), Point), 500))
        {
            var kernel = new Kernel(Graph(text));
            var alone = kernel.At(point)[0][0];
            kernel.Set(
                [.. point.Select(
                    (value, i) => Lanes.From(lane => lane == 2 ? value : hostile[(lane + i) % hostile.Length]))]);
            kernel.Run();
            Assert.True(alone.Equals(kernel[0][2]), $"{text} is {alone} alone, and {kernel[0][2]} among others");
        }
    }
}
