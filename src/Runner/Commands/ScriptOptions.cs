using System.CommandLine;
using System.CommandLine.Parsing;
using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Scripts;

namespace SimFarm.SimRunner.Commands;

/// <summary>--with and its options. Nothing else ever makes SimFarm run a script.</summary>
internal sealed class ScriptOptions(MethodCatalog methods)
{
    private readonly Option<string[]> with = new("--with")
    {
        Description = "A script in R (.R) or Python (.py), whose functions the file may name as methods. "
            + "Repeat it for several.",
        HelpName = "SCRIPT",
    };

    private readonly Option<double?> timeout = new("--script-timeout")
    {
        Description = $"The time that a script's function may take for one sample. Default: {Script.DefaultSeconds}.",
        HelpName = "SECONDS",
        CustomParser = Seconds,
    };

    // For the jobs of `submit`, which must not see later edits.
    private readonly Option<string?> copies = new("--script-copies") { Hidden = true };

    public void AddTo(Command command) => Array.ForEach<Option>([with, timeout, copies], command.Add);

    /// <param name="showsAll">Whether all that the scripts print is passed on, as suits a single sample.</param>
    public ScriptSet Load(ParseResult parsed, bool showsAll = false)
    {
        var scripts = new ScriptSet(methods, new(Console.Error, showsAll ? long.MaxValue : ScriptConsole.RoomInStudy));
        try
        {
            foreach (string path in parsed.GetValue(with) ?? [])
            {
                scripts.Load(path, parsed.GetValue(timeout) ?? Script.DefaultSeconds, parsed.GetValue(copies));
            }

            return scripts;
        }
        catch
        {
            scripts.Dispose();
            throw;
        }
    }

    /// <summary>What makes a job run these scripts as they stand in <paramref name="folder"/>.</summary>
    public string[] ForJob(ParseResult parsed, IEnumerable<string> paths, string folder) =>
        paths.SelectMany(path => new[] { with.Name, path }).ToArray() is [_, ..] words
            ? [.. words, timeout.Name, $"{parsed.GetValue(timeout) ?? Script.DefaultSeconds}", copies.Name, folder]
            : [];

    private static double? Seconds(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (NumberText.TryParse(text, out double seconds) && seconds > 0 && double.IsFinite(seconds))
        {
            return seconds;
        }

        result.AddError($"--script-timeout takes a number of seconds above 0, not '{text}'.");
        return null;
    }
}
