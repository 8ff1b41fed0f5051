using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Methods;

/// <summary>The options that the Markov chain methods share.</summary>
internal abstract class ChainMethod : Method
{
    public static readonly MethodOption Length =
        new("draws", 10_000, 20, 10_000_000, "the length of the chain, burn-in included")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"{count} draws",
        };

    public static readonly MethodOption BurnIn =
        new("burn-in", 2_000, 0, 10_000_000, "the first draws, which tune the proposal and are discarded")
        {
            IsAlwaysInKey = true,
            Phrase = count => $"the first {count} discarded",
        };

    private const int FewestKept = 10;

    public override bool IsBayesian => true;

    public override IReadOnlyList<MethodOption> Options => [Length, BurnIn, LikelihoodOption.Option];

    public override IReadOnlyList<IntervalKind> Intervals => [IntervalKind.EqualTail, IntervalKind.Hpd];

    protected override void Complete(
        Dictionary<string, int> options, IReadOnlyDictionary<string, int> given, Model model)
    {
        int length = options[Length.Name];
        if (!given.ContainsKey(BurnIn.Name) && length <= BurnIn.Default + FewestKept)
        {
            options[BurnIn.Name] = length / 5;
        }

        if (length - options[BurnIn.Name] < FewestKept)
        {
            throw new DefinitionException(
                $"the {length} draws include the burn-in of {options[BurnIn.Name]}, "
                + $"and must exceed it by {FewestKept}.")
            {
                Key = BurnIn.Name,
            };
        }
    }
}
