using SimFarm.Estimators;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>A list of whole numbers in the literature's notation, where 0*9 is nine zeros. Both sides may be formulas.</summary>
internal sealed class CountList
{
    private readonly Node node;
    private readonly string what;
    private readonly (Quantity Value, Quantity? Times)[] runs;

    public CountList(Node node, string what)
    {
        this.node = node;
        this.what = $"each value of {what}";
        IReadOnlyList<Node> items = node is ListNode { Items: [] } ? [] : node.AsItems($"values of {what}", Limits.Units);
        runs = [.. items.Select(item => ReadRun(item.AsScalar(this.what)))];
    }

    public List<int> Evaluate(IReadOnlyDictionary<string, double>? scope = null)
    {
        var values = new List<int>();
        foreach ((Quantity value, Quantity? times) in runs)
        {
            int count = times?.EvaluateWhole("a number of repeats", scope) ?? 1;
            if (count < 0)
            {
                throw new DefinitionException($"A value cannot be repeated {count} times.");
            }

            if (values.Count + count > Limits.Units)
            {
                throw node.Error($"this list is longer than the limit of {Limits.Units:N0}.");
            }

            values.AddRange(Enumerable.Repeat(value.EvaluateWhole(what, scope), count));
        }

        return values;
    }

    private (Quantity, Quantity?) ReadRun(ScalarNode item)
    {
        for (int i = 0, depth = 0; i < item.Text.Length; i++)
        {
            depth += item.Text[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth == 0 && item.Text[i] is '*' or '×')
            {
                return (Quantity.Read(item.Slice(0, i), what, whole: true),
                    Quantity.Read(item.Slice(i + 1, item.Text.Length), "a number of repeats", whole: true));
            }
        }

        return (Quantity.Read(item, what, whole: true), null);
    }
}
