using System.Collections.Concurrent;

namespace SimFarm.Estimators.Formulas;

/// <summary>Compiles each set of expressions on first use, for all threads.</summary>
internal sealed class CodeCache
{
    // More than one cell can need. A sweep can give every cell targets of its own, which would otherwise pile up.
    public const int Capacity = 1000;

    private readonly ConcurrentDictionary<string, Lazy<Code>> compiled = [];

    public Code Get(string purpose, Func<IEnumerable<Expr>> outputs)
    {
        if (!compiled.ContainsKey(purpose) && compiled.Count >= Capacity)
        {
            compiled.Clear();
        }

        return compiled.GetOrAdd(purpose, _ => new(() => new Code(outputs()))).Value;
    }
}
