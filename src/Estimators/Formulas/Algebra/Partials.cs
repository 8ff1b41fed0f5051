namespace SimFarm.Estimators.Formulas;

/// <summary>
/// Lists a function's distinct partial derivatives in one row: the value, then the first, second and third ones.
/// </summary>
internal sealed class Partials
{
    // The parameters, and a root that moves with them.
    private const int MostVariables = Variable.Parameters + 1;

    private static readonly Partials?[] ByDimension = new Partials?[MostVariables + 1];

    private readonly List<(int Order, int Parent, int Variable)> entries = [(0, 0, 0)];
    private readonly List<int[]> variablesOf = [[]];
    private readonly int[] children;
    private readonly int dimension;

    private Partials(int dimension)
    {
        this.dimension = dimension;
        for (int parent = 0; parent < entries.Count && entries[parent].Order < 3; parent++)
        {
            for (int variable = entries[parent].Variable; variable < dimension; variable++)
            {
                entries.Add((entries[parent].Order + 1, parent, variable));
                variablesOf.Add([.. variablesOf[parent], variable]);
            }
        }

        children = [.. variablesOf.Where(variables => variables.Length < 3)
            .SelectMany(_ => Enumerable.Range(0, dimension), Find)];

        int Find(int[] variables, int next)
        {
            int[] sorted = [.. variables.Append(next).Order()];
            return variablesOf.FindIndex(candidate => candidate.SequenceEqual(sorted));
        }
    }

    public static Partials Of(int dimension) => ByDimension[dimension] ??= new(dimension);

    /// <summary>How many there are up to an order, with the value.</summary>
    public int Count(int order) => entries.FindLastIndex(entry => entry.Order <= order) + 1;

    public static int Index(int i) => 1 + i;

    public int Index(int i, int j) => children[(Index(i) * dimension) + j];

    public int Index(int i, int j, int k) => children[(Index(i, j) * dimension) + k];

    public List<Expr> UpTo(int order, Expr value, Func<Expr, int, Expr> differentiate)
    {
        List<Expr> all = [value];
        foreach ((_, int parent, int variable) in entries.Skip(1).TakeWhile(entry => entry.Order <= order))
        {
            all.Add(differentiate(all[parent], variable));
        }

        return all;
    }
}
