using System.Globalization;
using System.Text;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Files;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Comparison;
using SimFarm.SimRunner.Reports.Tables;
using SimFarm.SimRunner.Storage;

namespace SimFarm.SimRunner.Commands;

/// <summary>A command's result on its way to stdout or a file, in one format and in the user's own words.</summary>
/// <param name="path">Null for stdout.</param>
internal sealed class Printout(string format, string? path, TableChoices choices)
{
    private static readonly (string Name, string Ending)[] Endings =
        [("text", "txt"), ("markdown", "md"), ("latex", "tex"), ("csv", "csv"), ("docx", "docx"), ("json", "json")];

    public string Format => format;

    public TableChoices Choices => choices;

    /// <summary>Whether it is for programs, so that captions and headings do not apply.</summary>
    public bool IsData => format is "csv" or "json";

    /// <summary>The names of the user's headings that its tables had.</summary>
    public HashSet<string> Renamed { get; } = [];

    public static IEnumerable<string> Formats(bool hasJson) =>
        Endings.Select(one => one.Name).Where(name => hasJson || name != "json");

    public static string EndingOf(string format) => Array.Find(Endings, one => one.Name == format).Ending;

    public static string FormatOf(string? typed, string? path, bool hasJson)
    {
        string? ofFile = Find(Path.GetExtension(path)?.TrimStart('.'));
        string format = typed is null ? ofFile ?? "text" : Find(typed) ?? throw new InputException(
            $"--format: {typed.Quoted()} is no format.{Spelling.Hint(typed, Formats(hasJson))}");

        // The ending check keeps a slip from replacing a study file or data.
        return path is null || !Path.HasExtension(path) || ofFile == format || (ofFile == "text" && format != "docx")
            ? format
            : throw new InputException(typed is null
                ? $"--out: the name must end in {Formats(hasJson).Select(one => "." + EndingOf(one)).Listed()}."
                : $"--out: a file of the format {format} needs a name that ends in .{EndingOf(format)}.");

        string? Find(string? word) => Formats(hasJson).FirstOrDefault(
            name => new[] { name, EndingOf(name) }.Contains(word, StringComparer.OrdinalIgnoreCase));
    }

    public static void CheckPath(string? path, string format, IEnumerable<string> inputs)
    {
        if (path is null && format == "docx")
        {
            throw new InputException("A Word file cannot be printed: add --out tables.docx.");
        }

        if (path is null)
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"--out needs the name of a file, such as tables.{EndingOf(format)}.");
        }

        string full = Path.GetFullPath(path);
        var beside = new FolderLayout(Path.GetDirectoryName(full)!);
        if (inputs.Concat(File.Exists(beside.Manifest) ? [beside.Manifest, beside.SummaryCsv] : [])
            .Any(input => input.Length > 0 && full.Equals(Path.GetFullPath(input), StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException($"--out: {path} holds data or results, which would be lost. Choose another name.");
        }
    }

    public static void WarnOfUnused(IEnumerable<string> names) => ConsoleNotes.Warn(
        names.Distinct().Select(name => $"no table has {name.Quoted()}, so its heading is not used."));

    public static void Save(string path, Action<Stream> write)
    {
        SharedAccess.CreateTopFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.WriteThrough(path, write);
    }

    public void Print(IReadOnlyList<Table> tables) => Print(tables, [], []);

    /// <param name="opening">Paragraphs before the tables. A manuscript gets them as notes of the first.</param>
    /// <param name="closing">Paragraphs after them, or notes of the last.</param>
    public void Print(IReadOnlyList<Table> tables, IEnumerable<string> opening, IEnumerable<string> closing)
    {
        closing = closing.Select(paragraph => paragraph.TrimEnd('.') + ".");
        byte[] bytes = Render([.. tables.Select((table, index) => table with
        {
            Remarks = [.. index == 0 ? opening : [], .. table.Remarks, .. index == tables.Count - 1 ? closing : []],
        })]);
        WarnOfUnused(choices.Headings.Select(heading => heading.Key).Except(Renamed));
        if (format == "docx")
        {
            PrintBytes(output => output.Write(bytes));
        }
        else
        {
            Print(output => output.Write(Encoding.UTF8.GetString(bytes)));
        }
    }

    /// <summary>The usual text of a command, unless the user chose another format, or words or a width.</summary>
    public void Print(
        Action<TextWriter> plain, IEnumerable<Table> tables, IEnumerable<string> opening, IEnumerable<string> closing)
    {
        if (format == "text" && choices is { Caption: null, Headings: [], Width: null })
        {
            Print(plain);
            return;
        }

        List<Table> all = [.. tables];
        Print(
            all.Count > 0 ? all : throw new InputException($"There is no table. {string.Join(' ', closing)}"),
            opening,
            closing);
    }

    public void Print(Action<TextWriter> write)
    {
        if (path is null)
        {
            TableWriter.Print(write);
        }
        else
        {
            PrintBytes(output => output.Write(Utf8(write)));
        }
    }

    public void PrintBytes(Action<Stream> write)
    {
        if (path is null)
        {
            using Stream output = Console.OpenStandardOutput();
            write(output);
            return;
        }

        Save(path, write);
        Console.Error.WriteLine($"Wrote {path}");
    }

    public byte[] Render(IReadOnlyList<Table> tables)
    {
        var page = new PageStyle
        {
            Width = choices.Width ?? (format == "text" && path is not null ? PlainTable.UnknownTerminalWidth : null),
            IsLandscape = choices.Landscape == true,
            IsLong = choices.Longtable == true,
        };
        List<Table> worded =
            IsData ? [.. tables] : Worded(tables, format == "latex" ? page.Formulas.Keep : Formulas.AsUnicode);
        if (format != "docx")
        {
            return Utf8(output => TableWriter.Write(worded, Enum.Parse<TableFormat>(format, true), output, page));
        }

        using var bytes = new MemoryStream();
        WordFile.Write(worded, bytes, page);
        return bytes.ToArray();
    }

    private static byte[] Utf8(Action<TextWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(text);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private List<Table> Worded(IReadOnlyList<Table> tables, Func<string, string> set)
    {
        var renaming = new Renaming(choices.Headings.Select(one => KeyValuePair.Create(one.Key, set(one.Value))));
        string label = choices.Label ?? $"tab:{(Wording.FileName(choices.Name) is [_, ..] name ? name : "simfarm")}";
        List<Table> worded = [.. tables.Select(renaming.Apply).Select((table, index) => table with
        {
            Caption = choices.Caption is not { } own ? table.Caption
                : tables.Count == 1 ? set(own)
                : $"{set(own).TrimEnd('.')}. {table.Caption}",
            Label = tables.Count == 1 ? label : $"{label}-{index + 1}",
        })];
        Renamed.UnionWith(renaming.Used);
        return worded;
    }
}
