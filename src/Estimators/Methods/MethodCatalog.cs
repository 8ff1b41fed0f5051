namespace SimFarm.Estimators.Methods;

internal sealed class MethodCatalog(IReadOnlyList<Method> methods)
{
    public static MethodCatalog BuiltIn { get; } = new(
    [
        new MaximumLikelihood(),
        new Quadrature(),
        new Metropolis(),
        new Gibbs(),
        new Importance(),
        new Lindley(),
        new TierneyKadane(),
    ]);

    public IReadOnlyList<Method> All => methods;

    public Method? Find(string name) => methods.FirstOrDefault(method => method.Name == name);

    public MethodCatalog With(Method method) => Find(method.Name) is null
        ? new([.. methods, method])
        : throw new ArgumentException($"There is already a method called '{method.Name}'.", nameof(method));
}
