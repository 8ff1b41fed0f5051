using System.Text.RegularExpressions;
using SimFarm.Estimators;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Sections;

/// <summary>
/// A list of whole numbers as papers and R write it: 0*9 or rep(0, 9) is nine zeros, and 3:6 is 3, 4, 5, 6.
/// </summary>
internal sealed partial class CountList
{
    private readonly Node node;
    private readonly string what;
    private readonly Run[] runs;

    public CountList(Node node, string what)
    {
        this.node = node;
        this.what = $"each value of {what}";
        IReadOnlyList<Node> items =
            node is ListNode { Items: [] } ? [] : node.AsItems($"values of {what}", Limits.Units);
        runs = [.. items.Select(item => ReadRun(item.AsScalar(this.what)))];
    }

    public List<int> Evaluate(IReadOnlyDictionary<string, double>? scope = null)
    {
        var values = new List<int>();
        foreach (Run run in runs)
        {
            int first = run.First.EvaluateWhole(what, scope);
            int? last = run.Last?.EvaluateWhole(what, scope);
            int count = (last - first + 1) ?? run.Times?.EvaluateWhole("a number of repeats", scope) ?? 1;
            if (count < 0 || last < first)
            {
                throw new DefinitionException(
                    last is null
                        ? $"a value cannot be repeated {count} times."
                        : $"the run {first}:{last} does not ascend.");
            }

            if (values.Count + count > Limits.Units)
            {
                throw node.Error($"this list is longer than the limit of {Limits.Units:N0}.");
            }

            values.AddRange(last is null ? Enumerable.Repeat(first, count) : Enumerable.Range(first, count));
        }

        return values;
    }

    private Run ReadRun(ScalarNode item)
    {
        if (Rep().Match(item.Text) is { Success: true } rep
            && Commas.Split(item.Slice(rep.Length - 1, item.Text.Length)) is [var a, var b])
        {
            return new Run(Read(a), Times: Read(b));
        }

        for (int i = 0, depth = 0; i < item.Text.Length; i++)
        {
            depth += item.Text[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth == 0 && item.Text[i] is '*' or '×' or ':')
            {
                (Quantity left, Quantity right) = (Read(item.Slice(0, i)), Read(item.Slice(i + 1, item.Text.Length)));
                return item.Text[i] == ':' ? new Run(left, Last: right) : new Run(left, Times: right);
            }
        }

        return new Run(Read(item));
    }

    private Quantity Read(ScalarNode part) => Quantity.Read(part, what, whole: true);

    [GeneratedRegex(@"^rep *\(")]
    private static partial Regex Rep();

    private sealed record Run(Quantity First, Quantity? Times = null, Quantity? Last = null);
}
