using SimFarm.Scenarios;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.SimRunner.Reports.Tables;

namespace SimFarm.SimRunner.Reports.Comparison;

/// <summary>The tables that the command line or a study's `tables` section asks for.</summary>
internal static class ChosenTables
{
    private static readonly Measure[] UsuallyStacked = [Measure.Mean, Measure.Mse, Measure.Ail, Measure.Cp];

    /// <param name="usual">What the choices that are not made default to.</param>
    public static List<Table> Build(Findings findings, TableChoices choices, TableRequest usual)
    {
        bool isRanks = choices.Ranks == true, isStacked = choices.Stack == true && !usual.Flat;
        IReadOnlyList<Measure> unnamed = isRanks ? RankTables.UsualMeasures(findings)
            : isStacked && findings.Wanted is null ? UsuallyStacked
            : usual.Measures;
        TableRequest request = usual with
        {
            Rows = choices.Rows ?? [],
            Columns = choices.Columns ?? [],
            Split = choices.Split ?? [],
            Where = choices.Where ?? [],
            Measures = choices.Measures is { } names ? [.. names.Select(Measure.ParseForTable)]
                : choices.Reference is null || isRanks ? unnamed
                : [.. unnamed.Union([Measure.Efficiency])],
            AddsMedians = usual.AddsMedians && choices.Measures is null && !usual.Flat,
            Ranked = choices.Best switch
            {
                null => usual.Ranked,
                ["none"] => [],
                var ranked => [.. ranked.Select(name => Rankable(Measure.ParseForTable(name), "--best", ", or none"))],
            },
            ShowErrors = choices.Mcse ?? usual.ShowErrors,
            Decimals = choices.Digits,
            IsStacked = isStacked,
        };
        return isRanks ? Ranks(findings, choices, request) : new ResultTables(
            request.Measures.Contains(Measure.Efficiency) ? findings.WithEfficiencies(choices.Reference) : findings,
            request).Build();
    }

    private static List<Table> Ranks(Findings findings, TableChoices choices, TableRequest request) =>
        choices.NotForRanks is { } other
            ? throw new InputException($"--{other} does not apply to a table of --ranks.")
            : new RankTables(
                findings,
                request with { Measures = [.. request.Measures.Select(measure => Rankable(measure, "--ranks"))] })
                    .Build();

    private static Measure Rankable(Measure measure, string option, string otherwise = "") =>
        measure.IsRankable ? measure : throw new InputException($"{option}: choose from "
            + $"{Measure.All.Where(known => known.IsRankable).Select(known => known.Name).Listed()}{otherwise}.");
}
