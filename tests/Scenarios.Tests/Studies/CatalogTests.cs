using SimFarm.Estimators;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Methods;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Tests.Support;

namespace SimFarm.Scenarios.Tests.Studies;

/// <summary>What every entry of every catalogue must pass.</summary>
public class CatalogTests
{
    private const string Bayesian =
        "methods: quadrature\npriors:\n  scale: gamma(2, 1)\nfamily: exponential\ntheta: {scale: 1}";

    private static readonly IReadOnlyList<ICatalogEntry>[] Catalogs =
    [
        FamilyCatalog.All, SchemeCatalog.All, MethodCatalog.BuiltIn.All, IntervalKind.All, LossCatalog.All,
        PriorCatalog.All, TargetCatalog.All,
    ];

    [Fact]
    public void Spelling_LeadsToItsOwnEntry() => Assert.All(Catalogs, catalog => Assert.All(catalog, entry =>
        Assert.All(entry.Spellings(), name =>
            Assert.Same(entry, catalog.Spelled(name.Length == 1 ? name : name.ToUpperInvariant())))));

    [Fact]
    public void Entry_IsDescribed_AndCitesByAuthorAndYear() => Assert.All(Catalogs.SelectMany(all => all), entry =>
    {
        Assert.NotEmpty(entry.Description);
        Assert.Matches(@"^$|^\p{Lu}[^()]*, (18|19|20)\d\d$", entry.Citation ?? "");
    });

    /// <summary>Tables look a name up in these three without knowing which it came from.</summary>
    [Fact]
    public void MethodsIntervalsAndLosses_ShareNoName() => Assert.Distinct(
        [.. MethodCatalog.BuiltIn.All.Spellings(), .. IntervalKind.All.Spellings(), .. LossCatalog.All.Spellings()]);

    [Fact]
    public void SchemeExample_IsReadBack_InEverySpelling() => Assert.All(SchemeCatalog.All, scheme =>
    {
        Plan example = scheme.Example(n: 20, quantile: p => p);
        Assert.All(scheme.Spellings(), name => Assert.Equal(
            example.Key,
            First($"censoring: {example.AsTyped.Replace($"scheme: {scheme.Name}", $"scheme: {name}")}")
                .Experiment.Plan.Key));
    });

    [Fact]
    public void MethodsAndIntervals_AreRead_InEverySpelling()
    {
        Assert.All(MethodCatalog.BuiltIn.All, method => Assert.All(method.Spellings(), name => Assert.Same(
            method, First(Bayesian.Replace("quadrature", name)).Estimators[0].Method.Method)));
        Assert.All(IntervalKind.All, kind => Assert.All(kind.Spellings(), name =>
            Assert.Equal([kind], First($"intervals: {name}").Estimators[0].Questions.Intervals)));
    }

    [Fact]
    public void LossesPriorsAndTargets_HaveOneKey_InEverySpelling()
    {
        Assert.All(LossCatalog.All, loss => OneKey(
            loss, [], name => $"{Bayesian}\nlosses: '{name}{loss.Example[loss.Name.Length..]}'"));
        Assert.All(
            PriorCatalog.All, prior => OneKey(prior, prior.Arguments, text => Bayesian.Replace("gamma(2, 1)", text)));
        Assert.All(TargetCatalog.All.Where(target => target is not ComparisonKind), target => OneKey(
            target, target.Arguments, text => $"targets: '{text}'", first: target is EstimandKind ? 0.5 : 1));

        static void OneKey(ICatalogEntry entry, string[] arguments, Func<string, string> lines, double first = 1)
        {
            string values = arguments is [] && entry is not EstimandKind
                ? ""
                : $"({string.Join(", ", arguments.Select((_, i) => first + i))})";
            Assert.Single(entry.Spellings().Select(name => First(lines(name + values)).Estimators[0])
                .Select(estimator => estimator.Key + string.Concat(estimator.Outputs.Select(output => output.Key)))
                .Distinct());
        }
    }

    private static Cell First(string lines) => StudyText.Complete(lines).Cells[0];
}
