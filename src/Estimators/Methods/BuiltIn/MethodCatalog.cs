namespace SimFarm.Estimators.Methods;

internal sealed class MethodCatalog(IReadOnlyList<Method> methods)
{
    public static MethodCatalog BuiltIn { get; } = new(
    [
        new MaximumLikelihood(),
        new CorrectedMaximumLikelihood(),
        new MaximumSpacing(),
        .. MinimumDistance.All,
        new Quadrature(),
        new Metropolis(),
        new Gibbs(),
        new Importance(),
        new LindleyApproximation(),
        new TierneyKadane(),
    ]);

    public IReadOnlyList<Method> All => methods;

    /// <summary>A sentence for the user who names a method that it lacks.</summary>
    public string Advice { get; init; } = "A function in R or Python needs --with and its script.";

    /// <summary>If set, it makes a method of any other name.</summary>
    public Func<string, Method>? StandIn { get; init; }

    public Method? Find(string name) => methods.Named(name);

    public MethodCatalog With(Method method) =>
        method.Name.Length == 0 || !method.Name.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-')
            ? throw new DefinitionException(
                $"the name of the method '{method.Name}' must be of small letters, digits and hyphens.")
            : Find(method.Name) is null ? new([.. methods, method])
            : throw new DefinitionException($"there is already a method called '{method.Name}'.");
}
