using System.Globalization;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>
/// Finds what a name means: in the step, the cause, the group and `let`, and then outside the model's formulas.
/// </summary>
/// <param name="outside">Gives parameters, swept numbers and columns of the data; null for an unknown name.</param>
/// <param name="known">The names that <paramref name="outside"/> knows, for a hint.</param>
internal sealed class NameLookup(
    IReadOnlyList<Part> parts, Part let, Func<string, Expr?> outside, IEnumerable<string> known)
{
    private readonly Part[] layers = [.. parts, let];
    private readonly OrderedDictionary<(int Layer, string Name), (Expr Value, int Depth)> found = [];
    private readonly List<(int Layer, string Name)> open = [];
    private readonly SortedDictionary<string, Expr> fromOutside = new(StringComparer.Ordinal);

    /// <summary>The formulas that were needed so far.</summary>
    public IEnumerable<Formula> Used => found.Keys.Select(key => layers[key.Layer].Names[key.Name]);

    public IEnumerable<string> UsedOutside => fromOutside.Keys;

    /// <summary>All that decides the values found so far, as it was typed.</summary>
    public string Key => string.Join(';', found.Keys
        .Select(key => $"{key.Name}={layers[key.Layer].Names[key.Name].Text}")
        .Concat(from pair in fromOutside
                where pair.Value is Constant
                select string.Create(CultureInfo.InvariantCulture, $"{pair.Key}={((Constant)pair.Value).Value:R}")));

    public bool Binds(string name) => Array.Exists(layers, layer => layer.Names.ContainsKey(name));

    public Formula? FormulaOf(string name) => Array.Find(layers, layer => layer.Names.ContainsKey(name))?.Names[name];

    public Expr? Find(string name) => Find(name, 0).Value;

    /// <summary>The value that each layer gives to a key, such as a factor.</summary>
    public IEnumerable<(Expr Value, Formula Formula)> FindEach(string key) => Enumerable.Range(0, layers.Length)
        .Where(layer => layers[layer].Names.ContainsKey(key))
        .Select(layer => (Evaluate(layer, key).Value, layers[layer].Names[key]));

    private (Expr? Value, int Depth) Find(string name, int firstLayer)
    {
        if (Array.FindIndex(layers, firstLayer, layer => layer.Names.ContainsKey(name)) is >= 0 and var index)
        {
            return Evaluate(index, name);
        }

        return (outside(name) is { } value ? fromOutside[name] = value : null, 0);
    }

    private (Expr Value, int Depth) Evaluate(int layer, string name)
    {
        if (found.TryGetValue((layer, name), out (Expr, int) done))
        {
            return done;
        }

        Formula formula = layers[layer].Names[name];
        if (open.IndexOf((layer, name)) is >= 0 and var start)
        {
            throw Circle(formula, [.. open[start..].Select(key => key.Name), name]);
        }

        open.Add((layer, name));
        var scope = new Dictionary<string, Expr>();
        int depth = 0;
        foreach (string used in formula.Variables)
        {
            // In {scale: scale / k} a group means the scale that it would have had otherwise.
            bool looksOutward = used == name && layer < parts.Count;
            (Expr? value, int inner) = Find(used, looksOutward ? layer + 1 : 0);
            depth = Math.Max(depth, inner);
            if (value is not null || used != "e")
            {
                scope[used] = value ?? throw (looksOutward ? Circle(formula, [name, name]) : Unknown(formula, used));
            }
        }

        open.RemoveAt(open.Count - 1);
        try
        {
            depth = formula.DepthAbove(depth);
            return found[(layer, name)] = (formula.ToExpr(scope), depth);
        }
        catch (DefinitionException fault)
        {
            throw new DefinitionException(fault.Message) { Subject = formula, Position = fault.Position };
        }
    }

    private static DefinitionException Circle(Formula formula, string[] names) =>
        new($"the definition of '{names[0]}' is circular: {string.Join(" needs ", names)}.") { Subject = formula };

    private DefinitionException Unknown(Formula formula, string name)
    {
        IEnumerable<string> names = known.Concat(layers.SelectMany(layer => layer.Names.Keys).Where(IsName)).Distinct();
        string where = parts.Count == 0 ? "" : $" in '{string.Join(", ", parts.Reverse().Select(part => part.Name))}'";
        return new(
            $"unknown name '{name}'{where}.{Spelling.Hint(name, names)} To estimate it, list it under 'parameters'.")
        {
            Subject = formula,
            Position = PositionOf(formula.Syntax),
        };

        static bool IsName(string key) => key is not (Part.TimeFactor or Part.HazardFactor or Part.End);

        int? PositionOf(Syntax syntax) => syntax is Syntax.Application call
            ? call.Arguments.Select(PositionOf).FirstOrDefault(position => position is not null)
            : (syntax as Syntax.Name)?.Text == name ? syntax.Position : null;
    }
}
