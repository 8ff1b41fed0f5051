using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Tests.Families;

/// <summary>Families by their pdf, hazard or quantile, beyond what <see cref="FamilySuite"/> asks of all.</summary>
public class ComputedFamilyTests
{
    public static TheoryData<string, string, string> Twins => new()
    {
        { "gamma", "Pdf", "b^a * x^(a - 1) * exp(-b * x) / gamma(a)" },
        { "weibull", "Pdf", "a / b * (x / b)^(a - 1) * exp(-(x / b)^a)" },
        { "lomax", "Pdf", "a / b * (1 + x / b)^(-a - 1)" },
        { "kumaraswamy", "Pdf", "a * b * x^(a - 1) * (1 - x^a)^(b - 1)" },
        { "gompertz", "Hazard", "b * exp(a * x)" },
        { "weibull", "Quantile", "b * (-log(1 - p))^(1 / a)" },
    };

    [Theory]
    [MemberData(nameof(Twins))]
    public void DerivativesInBothTails_AreThoseOfTheClosedForm(string builtIn, string form, string formula)
    {
        Kernel closed = Derivatives(ReferenceFamilies.Get(builtIn)),
            computed = Derivatives(Twin(builtIn, form, formula));
        Assert.All(ReferenceFamilies.Points(builtIn, deepest: 30), point =>
        {
            closed.At(point.Theta, point.X);
            computed.At(point.Theta, point.X);

            // All are compared with the largest derivative of their own tail, which is tiny for the tail near 1.
            foreach (int[] tail in Enumerable.Range(0, 12).Chunk(6))
            {
                double size = tail.Max(i => Math.Abs(closed[i][0]));
                Assert.All(tail, i => Assert.Equal(closed[i][0], computed[i][0], 1e-8 * size));
            }
        });

        static Kernel Derivatives(Model model) =>
            new(new[] { model.OnlyLaw.Safe.LogCdf, model.OnlyLaw.Safe.LogSurvival }
                .SelectMany(log => Partials.Of(2).UpTo(
                    2, log, (value, i) => new Differentiator(model.Variables[i], inLogarithm: true).Of(value))));
    }

    [Theory]
    [MemberData(nameof(Twins))]
    public void Draws_AreThoseOfTheClosedForm_WithAnotherThetaInEachLane(string builtIn, string form, string formula)
    {
        Lanes[] theta = [Lanes.From(lane => 0.4 * Math.Pow(1.5, lane % 8)), Lanes.From(lane => 3.0 / (1 + (lane % 5)))];
        Lanes[] hazards =
            [.. Enumerable.Range(0, 12).Select(i => Lanes.From(lane => Math.Exp(2.5 - i - (0.03 * lane))))];
        Assert.All(Draw(ReferenceFamilies.Get(builtIn)).Zip(Draw(Twin(builtIn, form, formula))), pair =>
            Assert.Equal(Math.Log(pair.First), Math.Log(pair.Second), 1e-10 * (1 + Math.Abs(Math.Log(pair.First)))));

        double[] Draw(Model model)
        {
            var law = new LawEvaluator(model.OnlyLaw);
            var times = new Lanes[hazards.Length];
            law.Set([(Lanes)1, 1]);
            law.TimesAt(hazards, times);
            law.Set(theta);
            law.TimesAt(hazards, times);
            return Lanes.Doubles(times).ToArray();
        }
    }

    [Theory]
    [InlineData("Pdf", "a * b * x * exp(-a * x)", "the pdf integrates to 1.33333333 from 0 to inf, not to 1")]
    [InlineData("Pdf", "0.7979 / b * exp(-(x * a / b)^2 / 2) * a", "the pdf integrates to 1.00001935")]
    [InlineData("Pdf", "a * b / (1 + x)", "the pdf has no finite integral")]
    [InlineData("Pdf", "a * exp(-x) * (b - x)", "which is negative")]
    [InlineData("Hazard", "a - b * x", "which is negative")]
    [InlineData("Hazard", "a / x + b", "the hazard has no finite integral from 0")]
    [InlineData("Hazard", "a * exp(b * x) / x^2", "the hazard has no finite integral from 0")]
    [InlineData("Quantile", "a * (1 - p)^b", "the quantile falls")]
    [InlineData("Quantile", "a + b", "does not depend on p")]
    public void Misprint_IsRefused(string form, string formula, string cause) => Assert.Contains(
        cause, Assert.Throws<DefinitionException>(() => Twin("weibull", form, formula).Verify([1.5, 2])).Message);

    [Fact]
    public void HazardWithAFiniteIntegral_LeavesACuredShare() =>
        Assert.Equal(Math.Exp(-0.75), Twin("weibull", "Hazard", "a * exp(-b * x)").OnlyLaw.CuredShare([1.5, 2]), 1e-10);

    [Fact]
    public void HazardInSteps_IsIntegratedAcrossItsJumps()
    {
        Law law = Twin("weibull", "Hazard", "a + b * min(floor(x), 2)").OnlyLaw;

        // `floor` steps up 1e-9 early, to allow for rounding.
        Assert.Equal(-(0.1 * 3.5) - (0.2 * (4 + 2e-9)), Math.Log(law.Survival(3.5, [0.1, 0.2])), 1e-10);
    }

    private static Model Twin(string builtIn, string form, string formula) =>
        Model.Of(new("twin", [new("a"), new("b")], Enum.Parse<FamilyForm>(form), formula)
        {
            Upper = builtIn == "kumaraswamy" ? "1" : "inf",
            Quantile = form == "Quantile" ? formula : null,
        });
}
