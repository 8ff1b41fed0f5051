namespace SimFarm.SimRunner.Tests.Architecture;

/// <summary>Lines of "folder: folders that it may use", where * is all earlier ones. A line may be continued.</summary>
internal sealed class LayerTable
{
    private readonly OrderedDictionary<string, List<string>> allowed = [];

    public LayerTable(string text)
    {
        foreach (var word in text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.EndsWith(':'))
            {
                allowed.Add(word[..^1], allowed.ContainsKey(".") ? ["."] : []);
            }
            else
            {
                allowed.Values.Last().AddRange(word == "*" ? allowed.Keys.SkipLast(1) : [word]);
            }
        }
    }

    /// <summary>Each folder may name only earlier ones, so code that keeps to the table has no cycle.</summary>
    public List<string> Faults(ProjectFolders code) =>
    [
        .. code.Folders.Except(allowed.Keys).Select(folder => $"{folder} has no line."),
        .. allowed.Keys.Except(code.Folders).Select(folder => $"{folder} has no code."),
        .. from line in allowed
           from used in line.Value.Except(allowed.Keys.Take(allowed.IndexOf(line.Key)))
           select $"{line.Key} names {used}, which is not on an earlier line. That would allow a cycle.",
        .. from use in code.Uses
           where allowed.TryGetValue(use.From, out var folders) && !use.AnyOf.Intersect([use.From, .. folders]).Any()
           group use.Example by $"{use.From} uses {string.Join(" or ", use.AnyOf)}" into examples
           select $"{examples.Key}: {string.Join(", ", examples.Distinct().Take(4))}",
    ];
}
