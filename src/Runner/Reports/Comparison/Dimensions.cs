using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Measures;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The dimensions that a set of results has, in the order of the default table.</summary>
internal sealed class Dimensions
{
    private static readonly Dictionary<string, Role[]> Groups = new()
    {
        ["theta"] = [Role.Theta],
        ["plan"] = [Role.Plan, Role.Pattern],
        ["sweep"] = [Role.Sweep],
        ["estimator"] = [Role.Estimator],
    };

    public Dimensions(IEnumerable<SummaryRow> rows)
    {
        Dimension[] ofEstimates =
        [
            new("target", Role.Target, row => row.Target),
            new("method", Role.Estimator, row => row.Method),
            new("prior", Role.Estimator, row => row.Prior),
            new("loss", Role.Estimator, row => row.Loss),
            new("interval", Role.Estimator, row => row.Interval),
            new(LevelName(rows), Role.Estimator, row => row.Level) { IsLevel = true },
        ];
        var design = rows.OnePerCell().SelectMany(Roles).Distinct()
            .GroupBy(entry => entry.Name, entry => entry.Role)
            .Select(roles =>
                new Dimension(
                    roles.Key, roles.Max(), row => row.Design.FirstOrDefault(pair => pair.Key == roles.Key).Value))
            .OrderBy(dimension => dimension.Name == "scheme" ? (Role.Theta, 1) : (dimension.Role, 0));
        All =
        [
            .. design,
            new Dimension("cell", Role.Cell, row => row.Cell),
            .. ofEstimates.Where(dimension => rows.Any(row => dimension.Plain(row).Length > 0)),
            Dimension.OfMeasures,
        ];
    }

    public IReadOnlyList<Dimension> All { get; }

    /// <summary>Those that describe a cell, without its number.</summary>
    public IEnumerable<Dimension> Design => All.Where(dimension => dimension.Role < Role.Cell);

    /// <summary>Joins neighbours that a paper prints as one tuple: the true values, and the plan's numbers.</summary>
    public static List<List<Dimension>> Tuples(IEnumerable<Dimension> dimensions)
    {
        List<List<Dimension>> tuples = [];
        foreach (Dimension dimension in dimensions)
        {
            if (tuples.Count == 0 || dimension.Role is not (Role.Theta or Role.Plan)
                || tuples[^1][0].Role != dimension.Role)
            {
                tuples.Add([]);
            }

            tuples[^1].Add(dimension);
        }

        return tuples;
    }

    public static string Heading(IReadOnlyList<Dimension> tuple) =>
        Bracketed([.. tuple.Select(dimension => dimension.Heading)]);

    public static string Label(IReadOnlyList<Dimension> tuple, SummaryRow row) => Bracketed(
        [.. tuple.Select(
            dimension => dimension.IsOfDesign && dimension.Value(row) is null ? "–" : dimension.Label(row))]);

    /// <summary>Such as "(α, λ) = (1.2, 0.8), n = 50, vague prior".</summary>
    public static string Describe(IEnumerable<Dimension> dimensions, SummaryRow row) => string.Join(
        ", ",
        Tuples(dimensions.Where(dimension => dimension.Plain(row).Length > 0)).Select(tuple => tuple[0].Name switch
        {
            _ when tuple[0].IsLevel => $"{tuple[0].Label(row)} level",
            "family" => $"{Terminology.Family(tuple[0].Plain(row))} distribution",
            "generator" => $"samples from the {Terminology.Family(tuple[0].Plain(row))} distribution",
            "prior" or "interval" => $"{tuple[0].Label(row)} {tuple[0].Name}",
            "loss" => $"{Terminology.Phrase(tuple[0].Plain(row))} loss",
            "scheme" => Terminology.Scheme(tuple[0].Plain(row)),
            "method" => tuple[0].Label(row),
            "target" or "cell" or "missing" or "removals" or "censor" => $"{tuple[0].Name} {tuple[0].Label(row)}",
            _ => $"{Heading(tuple)} = {Label(tuple, row)}",
        }));

    /// <summary>Names a run of cells by its ends, such as "α = 1, n = 10 to 50".</summary>
    public static string Describe(IEnumerable<Dimension> dimensions, SummaryRow first, SummaryRow last)
    {
        List<List<Dimension>> tuples = Tuples(dimensions);
        List<Dimension> moving =
            [.. tuples.SkipWhile(tuple => Label(tuple, first) == Label(tuple, last)).SelectMany(tuple => tuple)];
        string start = Describe(tuples.SelectMany(tuple => tuple), first), end = Describe(moving, last);
        return end.Length == 0
            ? start
            : $"{start} to {(end.Split(" = ") is [_, var value] && Tuples(moving).Count == 1 ? value : end)}";
    }

    /// <summary>A true value also answers to its parameter's name.</summary>
    public Dimension? Find(string name)
    {
        List<string> names = [.. All.Select(dimension => dimension.Name)];
        name = Names.Normalize(name.Trim());
        return (Keys.IndexOf(name, names) ?? Keys.IndexOf(FormulaName.TruePrefix + name, names)) is { } index
            ? All[index]
            : null;
    }

    /// <summary>One dimension, or a group of them such as `plan`.</summary>
    public List<Dimension> Expand(string name, string option) => Find(name) is { } found
        ? [found]
        : Groups.TryGetValue(Keys.Fold(Names.Normalize(name)), out Role[]? roles)
            ? [.. All.Where(dimension => roles.Contains(dimension.Role))]
            : throw Unknown(name, option, Groups.Keys);

    public InputException Unknown(string name, string option, IEnumerable<string> alsoKnown) => new(
        $"{option}: these results have no {name.Quoted()}."
        + Spelling.Hint(name, All.Select(dimension => dimension.Name).Concat(alsoKnown)));

    private static string LevelName(IEnumerable<SummaryRow> rows) =>
        ResultColumns.LevelName(rows.Take(1).SelectMany(row => row.Design).Select(setting => setting.Key));

    private static string Bracketed(string[] parts) => parts is [var only] ? only : $"({string.Join(", ", parts)})";

    // A study's design runs: family and scheme, the plan, the true values, the swept names.
    private static IEnumerable<(string Name, Role Role)> Roles(SummaryRow row)
    {
        Role part = Role.Setting;
        foreach (var (name, value) in row.Design)
        {
            bool isTheta = part != Role.Setting && name.StartsWith(FormulaName.TruePrefix, StringComparison.Ordinal);
            yield return (name, isTheta ? Role.Theta : part == Role.Plan && value is string ? Role.Pattern : part);
            part = isTheta ? Role.Sweep : name == "scheme" && row.Target.Length > 0 ? Role.Plan : part;
        }
    }
}
