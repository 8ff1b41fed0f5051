using MathNet.Numerics.Integration;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Families;

/// <summary>What every family must pass, built in or typed.</summary>
public class FamilySuite
{
    // These are typed as a difference that no rewrite removes, so in one tail (left −1, right 1) they are right to
    // 10⁻¹⁶ absolutely, not relatively. There they are checked only down to a probability of 10⁻⁵.
    private static readonly Dictionary<string, int> CancellingTail = new()
    {
        ["generalised-lindley"] = -1,
        ["bilal"] = -1,
        ["exponential-poisson"] = -1,
        ["half-normal"] = -1,
        ["half-normal-by-erf"] = -1,
        ["truncated-normal"] = -1,
        ["cauchy"] = -1,
        ["sine-exponential"] = 1,
    };

    public static TheoryData<string> All => ReferenceFamilies.Names;

    public static TheoryData<string> BuiltIn => [.. FamilyCatalog.All.Select(definition => definition.Name)];

    [Theory]
    [MemberData(nameof(All))]
    public void TailsAndDensity_MatchMpmath(string name)
    {
        var family = ReferenceFamilies.Get(name);
        var kernel = new Kernel(family.OnlyLaw.LogCdf, family.OnlyLaw.LogSurvival, family.OnlyLaw.LogDensity);
        Assert.All(Representable(name), point =>
        {
            kernel.At(point.Theta, point.X);
            Assert.Equal(point.LogCdf, kernel[0][0], Tolerance(point));
            Assert.Equal(point.LogSurvival, kernel[1][0], Tolerance(point));
            Assert.Equal(point.LogDensity, kernel[2][0], Tolerance(point));
        });
    }

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void LogDensity_HoldsWhereTheDensityUnderflows(string name)
    {
        var kernel = new Kernel(ReferenceFamilies.Get(name).OnlyLaw.LogDensity);
        Assert.All(ReferenceFamilies.Points(name), p =>
            Assert.Equal(p.LogDensity, kernel.At(p.Theta, p.X)[0][0], Tolerance(p)));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Quantile_ReturnsToTheTime(string name)
    {
        var family = ReferenceFamilies.Get(name);
        Assert.All(Representable(name), point => Assert.Equal(
            1,
            family.OnlyLaw.WithEvaluator(point.Theta, LawForms.Plain, law => law.TimeAt(-point.LogSurvival)[0])
                / point.X,
            1e-9));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Quantile_InOneLane_IgnoresTheOthers(string name)
    {
        var law = new LawEvaluator(ReferenceFamilies.Get(name).OnlyLaw);
        law.Set(ReferenceFamilies.Points(name)[0].Theta);
        var hazards = Lanes.From(lane => lane == 3 ? double.NaN : Math.Pow(3, (lane % 8) - 5));
        var together = law.TimeAt(hazards);
        Assert.All([0, 1, 2, 4, 7], lane => Assert.Equal(law.TimeAt(hazards[lane])[0], together[lane]));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Density_IntegratesToTheCdf(string name)
    {
        var family = ReferenceFamilies.Get(name);
        var theta = ReferenceFamilies.Points(name)[0].Theta;

        // Short pieces, none of them across the piecewise family's kink at p = 0.39.
        Assert.All([0.02, 0.2, 0.5, 0.9], p => Assert.Equal(0.05, GaussLegendreRule.Integrate(
            x => family.OnlyLaw.Density(x, theta),
            family.OnlyLaw.Quantile(p, theta),
            family.OnlyLaw.Quantile(p + 0.05, theta),
            64), 1e-9));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void DerivativesToThirdOrder_MatchFiniteDifferences(string name)
    {
        var family = ReferenceFamilies.Get(name);
        var points = ReferenceFamilies.Points(name, deepest: 1.5).Where(point => !point.Theta.Contains(0)).ToArray();

        // A finite difference divides the error of an integral, 1e-10, by its step.
        double tolerance = family.OnlyLaw.Family.HasNumericTails ? 1e-5 : 1e-6;
        Descend([family.OnlyLaw.LogDensity, family.OnlyLaw.LogCdf, family.OnlyLaw.LogSurvival], []);

        void Descend(Expr[] lower, int[] taken)
        {
            var values = new Kernel(lower);
            foreach (var variable in family.Variables.Skip(taken.LastOrDefault()))
            {
                Expr[] slopes = [.. lower.Select(new Differentiator(variable).Of)];
                var kernel = new Kernel(slopes);
                Assert.All(points, point => AssertSlopes(values, kernel, point, [.. taken, variable.Index], tolerance));
                if (taken.Length < 2)
                {
                    Descend(slopes, [.. taken, variable.Index]);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Check_AcceptsIt(string name)
    {
        var family = ReferenceFamilies.Get(name);
        family.Verify();
        Assert.All(
            ReferenceFamilies.Points(name).DistinctBy(point => point.Theta[0]), point => family.Verify(point.Theta));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Law_OutsideTheSupport_IsFlat(string name)
    {
        var family = ReferenceFamilies.Get(name);
        var theta = ReferenceFamilies.Points(name)[0].Theta;
        var (lower, upper) = family.OnlyLaw.WithEvaluator(theta, LawForms.Plain, law => (law.Lower[0], law.Upper[0]));
        Assert.All(
            new[] { lower - 1, lower }.Where(double.IsFinite), x => Assert.Equal(0, family.OnlyLaw.Cdf(x, theta)));
        Assert.All(
            new[] { upper, upper + 1 }.Where(double.IsFinite), x => Assert.Equal(0, family.OnlyLaw.Survival(x, theta)));
        Assert.All(new[] { lower - 1, upper + 1 }.Where(double.IsFinite), x =>
            Assert.Equal(0, family.OnlyLaw.Density(x, theta)));
    }

    private static IEnumerable<ReferencePoint> Representable(string name) =>
        ReferenceFamilies.Points(name, deepest: 100)
            .Where(point => point.Depth * CancellingTail.GetValueOrDefault(name) <= 5);

    /// <summary>
    /// Ten digits, less what a hundred roundings of x itself would cost, as next to a finite end of the support.
    /// </summary>
    private static double Tolerance(ReferencePoint point) =>
        1e-10 + (2e-14 * Math.Exp(Math.Log(Math.Abs(point.X)) + point.LogDensity - point.LogTail));

    private static void AssertSlopes(
        Kernel values, Kernel slopes, ReferencePoint point, int[] parameters, double tolerance)
    {
        var at = point.Theta[parameters[^1]];
        values.At(point.Theta, point.X).Set(parameters[^1], FiniteDifference.Stencil(at, 1e-5 * at));
        values.Run();
        slopes.At(point.Theta, point.X);

        // In units of the parameters themselves, so that the test is as strict at every scale.
        var unit = parameters.Aggregate(1.0, (product, parameter) => product * point.Theta[parameter]);
        for (var i = 0; i < 3; i++)
        {
            var slope = unit * slopes[i][0];
            Assert.Equal(unit * FiniteDifference.Slope(values[i], 1e-5 * at), slope, tolerance * (1 + Math.Abs(slope)));
        }
    }
}
