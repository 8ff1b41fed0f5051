using System.Collections.Concurrent;

namespace SimFarm.Estimators.Formulas;

/// <summary>Compiles each set of expressions once, on first use, for all threads.</summary>
internal sealed class CodeCache
{
    private readonly ConcurrentDictionary<string, Lazy<Code>> compiled = [];

    public Code Get(string purpose, Func<IEnumerable<Expr>> outputs) =>
        compiled.GetOrAdd(purpose, _ => new(() => new Code(outputs()))).Value;
}
