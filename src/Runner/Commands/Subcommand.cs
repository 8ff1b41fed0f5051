using System.CommandLine;

namespace SimFarm.SimRunner.Commands;

/// <summary>A command whose help ends with examples, each a whole command line. At least one is required.</summary>
internal sealed class Subcommand(string name, string description, string example, params string[] moreExamples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples { get; } = [example, .. moreExamples];

    /// <summary>A sentence on where options go that are not the command's own.</summary>
    public string? OtherOptions { get; set; }
}
