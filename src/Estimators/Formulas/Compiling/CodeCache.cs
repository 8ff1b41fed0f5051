namespace SimFarm.Estimators.Formulas;

/// <summary>Compiles each set of expressions on first use, for all threads.</summary>
internal sealed class CodeCache
{
    // More than one cell can need. A sweep can give every cell targets of its own, which would otherwise pile up.
    public const int Capacity = 1000;

    private readonly BoundedCache<string, Code> compiled = new(Capacity);

    public Code Get(string purpose, Func<IEnumerable<Expr>> outputs, bool fusesSums = false) =>
        compiled.Get(purpose, () => new Code(outputs(), fusesSums));
}
