using SimFarm.Estimators.Censoring.Schemes;

namespace SimFarm.Estimators.Censoring;

internal static class SchemeCatalog
{
    public static IReadOnlyList<Scheme> All { get; } =
    [
        new Complete(),
        new Type1(),
        new Type2(),
        new Doubly(),
        new Multiply(),
        new Hybrid1(),
        new Hybrid2(),
        new MultiplyHybrid(),
        new Progressive(),
        new ProgressiveHybrid(),
        new AdaptiveProgressive(),
        new ProgressiveFirstFailure(),
        new RandomCensoring(),
    ];

    public static Scheme? Find(string nameOrAlias) => All.Spelled(nameOrAlias);
}
