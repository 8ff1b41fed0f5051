using System.Text.RegularExpressions;
using SimFarm.Scenarios;

namespace SimFarm.SimRunner.Cluster;

/// <summary>The user's options for sbatch.</summary>
internal static partial class PassedOptions
{
    private static readonly string[] Reserved = ["--array", "--wrap", "--wait", "--test-only", "--clusters"];

    /// <summary>Refuses those that would change what the jobs are, in each spelling that sbatch accepts.</summary>
    public static void Check(IEnumerable<string> words)
    {
        if (words.FirstOrDefault(
            word => IsReservedLongOption(word) || ReservedShortOption().IsMatch(word)) is { } clash)
        {
            throw new InputException(
                $"'{clash}' cannot be passed to sbatch, since `submit` makes the array and follows its jobs. "
                + "It has its own --shards, --at-once, --wait and --dry-run, which go before the --. "
                + "SLURM_CLUSTERS in the environment chooses another cluster.");
        }
    }

    // A long option may be cut short, as in --arr=1-3.
    private static bool IsReservedLongOption(string word) => word.StartsWith("--", StringComparison.Ordinal)
        && Reserved.Any(option => option.StartsWith(word.Split('=')[0], StringComparison.Ordinal));

    // Short options without a value may stand before it in one word, as in -QW.
    [GeneratedRegex("^-[HOQsv]*[aWM]")]
    private static partial Regex ReservedShortOption();
}
