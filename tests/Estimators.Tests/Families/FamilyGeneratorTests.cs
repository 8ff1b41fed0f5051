using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Tests.Families;

/// <summary>Generated families against mpmath, out to tail probabilities of 10⁻⁶⁰ and less.</summary>
public class FamilyGeneratorTests
{
    private static readonly ILookup<string, string[]> Rows = ReferenceFile.Rows("generated.csv")
        .ToLookup(row => row[0]);

    public static TheoryData<string> Names => [.. Rows.Select(rows => rows.Key)];

    [Fact]
    public void EveryGenerator_HasReferenceValues() => Assert.All(
        GeneratorCatalog.All, one => Assert.Contains(Rows, rows => rows.Key.Split(' ', ':')[0] == one.Name));

    [Theory]
    [MemberData(nameof(Names))]
    public void Generated_IsRightInBothTails(string name) => Check(Named(name), name, 1e-12);

    /// <summary>The integral of a density is good to about 10⁻¹⁰.</summary>
    [Theory]
    [InlineData("kumaraswamy lindley", "Pdf", "a * b * g * G^(a - 1) * (1 - G^a)^(b - 1)", 1e-9)]
    [InlineData("beta weibull", "Pdf", "g(x) * dbeta(G(x), a, b)", 1e-9)]
    [InlineData("kumaraswamy weibull", "Survival", "(1 - pweibull(x, shape, scale) * G^(a - 1))^b", 1e-12)]
    [InlineData("kumaraswamy lindley", "Cdf", "1 - (1 - plindley(x, theta)^a)^b", 1e-12)]
    [InlineData("marshall-olkin weibull", "Cdf", "G / (1 - (1 - a) * (1 - G))", 1e-12)]
    [InlineData("odd-log-logistic weibull", "Cdf", "odds / (1 + odds)", 1e-12)]
    [InlineData("inverse weibull", "Cdf", "1 - G(1 / x)", 1e-12)]
    public void Typed_IsTheSameLaw(string name, string form, string formula, double tolerance) => Check(
        Named(name) with
        {
            Generator = null,
            Form = Enum.Parse<FamilyForm>(form),
            Formula = formula,
            Let = new Dictionary<string, Formula> { ["odds"] = Formula.Parse("(G / (1 - G))^a") },
        },
        name,
        tolerance);

    [Theory]
    [InlineData("Pdf", "shape / scale * (x / scale)^(shape - 1) * exp(-(x / scale)^shape)")]
    [InlineData("Hazard", "shape / scale * (x / scale)^(shape - 1)")]
    public void Baseline_MayBeGivenInAnyForm(string form, string formula) => Check(
        Named("kumaraswamy weibull") with
        {
            Baseline = FamilyCatalog.Find("weibull") with { Form = Enum.Parse<FamilyForm>(form), Formula = formula },
        },
        "kumaraswamy weibull",
        1e-9);

    [Fact]
    public void Quantile_IsClosed_WhereGeneratorAndBaselineInvert()
    {
        Assert.All(
            Rows.Select(rows => rows.Key).Where(name => name.EndsWith("weibull", StringComparison.Ordinal)),
            name => Assert.Equal(name.Split(' ')[0] != "beta", Model.Of(Named(name)).OnlyLaw.HasAccurateInverse));
        FamilyDefinition typed = Named("odd-log-logistic weibull") with
        {
            Generator = null,
            Formula = "(G / (1 - G))^a / (1 + (G / (1 - G))^a)",
        };
        Assert.True(Model.Of(typed).OnlyLaw.HasAccurateInverse);
    }

    private static FamilyDefinition Named(string name) => name.Split(' ') is var words
        ? words[..^1].Reverse().Aggregate(FamilyCatalog.Find(words[^1]), (baseline, word) =>
        {
            Generator generator = GeneratorCatalog.All.Named(word.Split(':')[0]);
            FamilyDefinition family = generator.Apply(baseline, [.. generator.NamesBeside(baseline)]);
            return word.Split(':') is [_, var lower, var upper] ? family with { Lower = lower, Upper = upper } : family;
        })
        : null;

    private static void Check(FamilyDefinition family, string name, double tolerance)
    {
        Model model = Model.Of(family);
        Law law = model.OnlyLaw;
        Expr[] logs = [law.Safe.LogCdf, law.Safe.LogSurvival, law.Safe.LogDensity];
        var kernel = new Kernel([.. logs, .. logs.Select(log => log.Derivative(model.Variables[^1]))]);
        Assert.All(Rows[name], row =>
        {
            double[] theta = ReferenceFile.Numbers(row[1]), v = Array.ConvertAll(row[2..], ReferenceFile.Number);
            kernel.At(theta, v[0]);
            for (int i = 0; i < 6; i++)
            {
                // Slopes are sums of terms as large as the logarithm itself, times that of the parameter.
                double size = Math.Max(1, Math.Abs(v[1 + (i % 3)])) * (i < 3 ? 1 : 10 / Math.Abs(theta[^1]));
                Assert.True(
                    Math.Abs(kernel[i][0] - v[1 + i]) <= tolerance * (size + Math.Abs(v[1 + i])),
                    $"output {i} is {kernel[i][0]}");
            }

            // Samples come from the plain forms. A tail of 10⁻⁶⁰ magnifies an error of its logarithm 140 times.
            double hazard = -v[2];
            Assert.Equal(v[0], law.WithEvaluator(theta, LawForms.Plain, plain => plain.TimeAt(hazard))[0], 1e3
                * tolerance * v[0]);
            Assert.Equal(hazard, law.WithEvaluator(theta, LawForms.Safe, safe => safe.CumulativeHazardAt(v[0]))[0], 1e3
                * tolerance * hazard);
        });
    }
}
