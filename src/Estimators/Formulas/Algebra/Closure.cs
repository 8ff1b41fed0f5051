namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Expressions cut loose from their surroundings: each variable and column becomes a numbered argument.
/// </summary>
/// <param name="Bodies">In terms of <paramref name="Variables"/>.</param>
/// <param name="Leaves">What each of the variables stood for.</param>
internal sealed record Closure(
    IReadOnlyList<Expr> Bodies, IReadOnlyList<Variable> Variables, IReadOnlyList<Expr> Leaves)
{
    /// <param name="first">Becomes variable 0.</param>
    public static Closure Of(IReadOnlyList<Expr> values, Variable first)
    {
        Dictionary<Expr, Variable> variables = new() { [first] = new(0, first.Bounds) };
        var substitution = new Substitution(leaf => variables.TryGetValue(leaf, out Variable? known)
            ? known
            : variables[leaf] = new(variables.Count, leaf.Bounds));
        Expr[] bodies = [.. values.Select(substitution.Of)];
        return new(bodies, [.. variables.Values], [.. variables.Keys]);
    }

    public IReadOnlyList<Expr> ArgumentsWith(Expr first) => [first, .. Leaves.Skip(1)];
}
