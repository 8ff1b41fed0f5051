using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Outcomes;
using SimFarm.Scenarios.Data;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Analyses;

/// <summary>Reads `data`: times or a file, and what is known of the units that went unseen.</summary>
internal static class DataSection
{
    public static readonly IReadOnlyList<string> Keys =
    [
        "times", "file", "columns", "status", "n", "r", "ranks", "removals", "stop", "records", "set-size", "entry",
        "right-truncation",
    ];

    public static readonly IReadOnlyList<string> KindsOfRecord = ["upper", "lower"];

    /// <summary>Beside `times`, a model's labels may be given as lists.</summary>
    public static (DataRows Rows, SampleBuilder Builder) ReadRows(Node node, ModelColumns model, List<string> notes)
    {
        Fields data = Fields.Of(node as MapNode ?? Shorthand(node), [.. Keys, .. model.Labels.Keys], "'data'");
        DataRows rows = (data["times"], data["file"]) switch
        {
            ({ } times, null) when data["columns"] is null => new DataRows(ReadTimes(times, notes)),
            (null, { } file) => ReadFile(file, data["columns"], model, notes),
            _ => throw node.Error("'data' needs either 'times: [...]', or 'file: NAME' and perhaps its 'columns'."),
        };
        rows = AddRanksOrRemovals(AddStatus(rows, data["status"]), data);
        rows = AddAges(rows, data, "entry", (row, age) => row.EnteredAt(age));
        rows = AddAges(rows, data, "right-truncation", (row, age) => row.TruncatedAt(age));
        rows = model.Labels.Keys.Aggregate(rows, (labelled, key) => AddLabels(labelled, key, data[key]));
        var builder = new SampleBuilder(node.Place, notes)
        {
            Units = ReadCount(data, "n"),
            FirstRank = ReadCount(data, "r"),
            Stop = data["stop"] is { } stop ? new(stop.AsNumber("'stop'"), stop.Place) : null,
            AreUpperRecords = data["records"] is { } records
                ? new(records.AsOneOf(KindsOfRecord, "kind of record") == KindsOfRecord[0], records.Place)
                : null,
            SetSize = ReadCount(data, "set-size"),
        };
        return (rows, builder);
    }

    /// <summary>`data: [1.2, 3.4]` or `data: times.csv`.</summary>
    private static MapNode Shorthand(Node node)
    {
        bool isFile = node is ScalarNode scalar && scalar.Text.Any(c => char.IsLetter(c) && c is not ('e' or 'E'))
            && !scalar.Text.StartsWith("c(", StringComparison.Ordinal);
        return new MapNode([new MapEntry(new ScalarNode(isFile ? "file" : "times", node.Place), node)], node.Place);
    }

    private static Given<int>? ReadCount(Fields data, string key) =>
        data[key] is { } node ? new((int)node.AsWhole(key, 1, Limits.DataUnits), node.Place) : null;

    private static IReadOnlyList<DataRow> ReadTimes(Node node, List<string> notes)
    {
        // Pasted from a paper, with or without commas and brackets.
        if (node is ScalarNode pasted)
        {
            int first = node.Place.Line + (pasted.Text.Contains('\n') ? 1 : 0);
            string[] typed = pasted.Verbatim.Split('\n', StringSplitOptions.TrimEntries);
            return ReadPasted(typed.Select((line, i) => (first + i, new[] { line })), node, notes);
        }

        ScalarNode[] items =
            [.. node.AsNumberList("'times'", Limits.TableRows).Select(item => item.AsScalar("each of the times"))];
        if (items.Any(item => GroupedDigits.AreSpaced(item.Text) || IsSeveralTimes(item.Text)))
        {
            var lines = items.GroupBy(item => item.Place.Line, item => item.Text);
            return ReadPasted(lines.Select(line => (line.Key, line.ToArray())), node, notes);
        }

        return [.. items.Select(item =>
        {
            var time = MarkedTime.Of(item.Text);
            return time.Number.EndsWith('%')
                ? throw item.Error($"{item.Text.Quoted()} is a share, and no time.")
                : time.At(new ScalarNode(time.Number, item.Place).AsNumber("each of the times"), item.Place);
        })];

        static bool IsSeveralTimes(string text) =>
            text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words
            && words.All(word => MarkedTime.Of(word).IsNumeric);
    }

    private static IReadOnlyList<DataRow> ReadPasted(
        IEnumerable<(int Number, string[] Cells)> lines, Node node, List<string> notes)
    {
        var sheet = new Sheet(node.Place.File, Separator.None);
        foreach ((int number, string[] cells) in lines)
        {
            sheet.Add(number, cells);
        }

        return PlainNumbers.Read(sheet, notes).Rows is { Count: > 0 } rows
            ? rows
            : throw node.Error($"'times' must be a list of numbers, but is {node.Scalars().First().Text.Quoted()}.");
    }

    private static DataRows ReadFile(Node node, Node? columns, ModelColumns model, List<string> notes)
    {
        string typed = node.AsScalar("'file'").Verbatim;
        string folder = Path.GetDirectoryName(node.Place.File) ?? "";
        string[] spellings = [Path.Combine(folder, typed), Path.Combine(folder, typed.Replace('\\', '/'))];
        string path = Array.Find(spellings, Path.Exists) ?? throw node.Error(
            $"there is no file {spellings[0].Quoted()}. "
            + "A data file's path starts from the folder of the analysis file.");
        Fields? named = columns is null
            ? null
            : Fields.Of(columns, [.. ColumnNames.Proper, .. model.Labels.Keys], "'columns'");
        var headers = model.Labels.Keys.ToDictionary(key => key, key => named?[key]?.AsLabel("a column's name") ?? key);
        model = model with { Labels = headers };
        return DataFile.Read(
            Sheet.Read(path), notes, named is not null && ReadColumns(named) is [_, ..] chosen ? chosen : null, model);
    }

    private static ChosenColumn[] ReadColumns(Fields columns)
    {
        return [.. from role in Enum.GetValues<DataRole>()
                   let header = columns[role.Name()]
                   where header is not null
                   select new ChosenColumn(role, header.AsScalar("a column's name").Verbatim, header.Place)];
    }

    private static DataRows AddStatus(DataRows data, Node? node)
    {
        if (node is null)
        {
            return data;
        }

        ScalarNode[] items =
            [.. node.AsItems("values of 'status'", Limits.TableRows).Select(item => item.AsScalar("each status"))];
        CheckLength(node, "status", items.Length, data);
        var status = new StatusColumn("status", trueMeansFailed: true, items.Select(item => item.Text));
        IEnumerable<DataRow> rows = data.Rows.Zip(items, (row, item) => status.Apply(row, item.Text, item.Place));
        return data with { Rows = [.. rows.Select(row => row with { HasStatus = true })] };
    }

    /// <summary>One age for all the units, or one for each.</summary>
    private static DataRows AddAges(DataRows data, Fields fields, string key, Func<DataRow, double, DataRow> apply)
    {
        if (fields[key] is not { } node)
        {
            return data;
        }

        double[] ages = [.. node.AsNumberList($"'{key}'", Limits.TableRows).Select(item => item.AsNumber($"'{key}'"))];
        if (node is ListNode || ages.Length > 1)
        {
            CheckLength(node, key, ages.Length, data);
        }

        return data.Rows.Any(row => double.IsFinite(key == "entry" ? row.Window.Lower : row.Window.Upper))
            ? throw node.Error($"'{key}' cannot be added to data that already have such a column.")
            : data with { Rows = [.. data.Rows.Select((row, i) => apply(row, ages[i % ages.Length]))] };
    }

    private static DataRows AddLabels(DataRows data, string key, Node? node)
    {
        if (node is null)
        {
            return data;
        }

        string[] labels =
            [.. node.AsItems($"values of '{key}'", Limits.TableRows).Select(item => item.AsLabel($"each {key}"))];
        CheckLength(node, key, labels.Length, data);
        return data with { Labels = new Dictionary<string, IReadOnlyList<string>>(data.Labels) { [key] = labels } };
    }

    private static DataRows AddRanksOrRemovals(DataRows data, Fields fields)
    {
        foreach ((string key, int minimum) in ((string, int)[])[("ranks", 1), ("removals", 0)])
        {
            if (fields[key] is not { } node)
            {
                continue;
            }

            if (data.Ranks is not null || data.Removals is not null)
            {
                throw node.Error($"'{key}' cannot be added to data that already have ranks or removals.");
            }

            List<int> values = node.Interpret(() => new CountList(node, key).Evaluate());
            CheckLength(node, key, values.Count, data);
            if (values.Min() < minimum)
            {
                throw node.Error($"each of the {key} must be at least {minimum}, but one is {values.Min()}.");
            }

            data = key == "ranks"
                ? data with { Ranks = values }
                : data with { Rows = InOrder(data.Rows), Removals = values };
        }

        return data;
    }

    /// <summary>Out of order, removal i could belong to the i-th time listed or to the i-th failure.</summary>
    private static IReadOnlyList<DataRow> InOrder(IReadOnlyList<DataRow> rows)
    {
        foreach ((DataRow before, DataRow after) in rows.Zip(rows.Skip(1)))
        {
            if (after.Lower < before.Lower)
            {
                throw after.Place.Error(
                    $"with 'removals' the times must ascend, but {after.Lower} follows {before.Lower}.");
            }
        }

        return rows;
    }

    private static void CheckLength(Node node, string key, int length, DataRows data)
    {
        if (length != data.Rows.Count)
        {
            throw node.Error($"'{key}' needs one value for each of the {data.Rows.Count} times, but has {length}.");
        }
    }
}
