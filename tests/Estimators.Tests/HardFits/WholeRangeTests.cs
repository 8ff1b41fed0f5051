using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Tests.HardFits;

/// <summary>ln f, ln S and ln F with two derivatives, against mpmath, also where their terms are 1e-2000.</summary>
public class WholeRangeTests
{
    // Of the largest entry. A shape of 1e8 costs eight of the sixteen digits.
    private const double Tolerance = 1e-6;

    // A term this far below 0 rules its θ out, and its curvature is a difference of squares of that size.
    private const double Hopeless = -1e6;

    private static readonly ILookup<string, string[]> Points = ReferenceFile.Rows("whole-range.csv")
        .ToLookup(row => row[0]);

    public static TheoryData<string> Families => [.. Points.Select(family => family.Key)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Terms_AndTheirDerivatives_MatchMpmath(string name) => Assert.All(Points[name], row =>
    {
        (Model model, double[] theta, double x) =
            (PublishedFamilies.Get(name), ReferenceFile.Numbers(row[2]), ReferenceFile.Number(row[3]));
        var sample = new SampleLanes();
        sample.Broadcast(new(
            [row[1] == "pdf" ? Observation.At(x) : row[1] == "cdf" ? Observation.Before(x) : Observation.After(x)]));
        (var surface, var jet) =
            (new ObjectiveSurface(new Likelihood(model, sample.Shape), new(model)), new Jet(theta.Length));
        surface.Load(new(sample));
        for (int i = 0; i < theta.Length; i++)
        {
            jet.Point[i] = surface.Space.Coordinates[i].Inverse(theta[i]);
        }

        surface.Expand(jet, Mask.Every);
        double value = ReferenceFile.Number(row[4]);
        double[] expected =
            [value, value, .. ReferenceFile.Numbers(row[5]), .. value < Hopeless ? [] : ReferenceFile.Numbers(row[6])];
        Lanes[] found =
        [
            surface.At(jet.Point, Mask.Every), jet.Value, .. jet.Gradient,
            .. theta.SelectMany((_, i) => Enumerable.Range(0, i + 1).Select(j => jet.Hessian[i, j])),
        ];
        double allowed = Tolerance * (1 + expected.Max(Math.Abs));
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second[0], allowed));
    });
}
