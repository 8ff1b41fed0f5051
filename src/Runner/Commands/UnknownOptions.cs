using System.CommandLine;
using System.CommandLine.Parsing;
using SimFarm.Estimators;
using SimFarm.Scenarios;
using SimFarm.Scenarios.Text;

namespace SimFarm.SimRunner.Commands;

/// <summary>
/// The parser takes an option that it does not know for a file's name, or for another option's value.
/// </summary>
internal static class UnknownOptions
{
    public static void Refuse(ParseResult parsed)
    {
        if (parsed.CommandResult.Command is not Subcommand command || parsed.Action is HelpWithExamples
            || Find(parsed) is not { } word)
        {
            return;
        }

        string option = word.Split('=')[0], hint = Spelling.Hint(option, command.Options.Select(known => known.Name));
        throw new InputException($"{option.Quoted()} is not an option of `{command.Name}`"
            + (hint.EndsWith('?') ? $".{hint}" : $"; `simfarm {command.Name} --help` lists them.")
            + (command.OtherOptions is { } advice ? $" {advice}" : ""));
    }

    /// <summary>
    /// A value may start with one dash, as a negative number does. A file that exists may have any name.
    /// </summary>
    private static string? Find(ParseResult parsed)
    {
        var values = parsed.CommandResult.Children.OfType<OptionResult>()
            .SelectMany(option => option.Tokens, (_, token) => token.Value).ToHashSet();
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value)
            .Where(word => word is ['-', '-', ..] || (word is ['-', _, ..] && !values.Contains(word)))
            .FirstOrDefault(word => !Path.Exists(word));
    }
}
