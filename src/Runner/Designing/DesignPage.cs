using SimFarm.Estimators.Design;
using SimFarm.Estimators.Priors;
using SimFarm.SimRunner.Formatting;
using SimFarm.SimRunner.Reports.Pages;

namespace SimFarm.SimRunner.Designing;

internal static class DesignPage
{
    public static Page Build(DesignAdvice advice, int top)
    {
        var tables = new DesignTables(advice, top);
        return new(advice.File.Name, tables.Subject, [
            new("Result", [
                .. advice.Winners.Count > 0 ? [new PageItem.Bullets([.. tables.Recommendations])] : (PageItem[])[],
                .. advice.Remarks.Concat(advice.File.Notes)
                    .Select(remark => new PageItem.Paragraph(Wording.Capitalized(remark)))]),
            new("Set-up", [new PageItem.Facts([.. Facts(advice, tables)]), new PageItem.Listing(
                "The plan file", advice.File.Source)]),
            new("Plots", [.. new DesignCharts(advice).Plots]),
            new("Comparison", [.. tables.Comparisons.Select(table => new PageItem.Tabular(table))]),
            new("Ranking", [
                .. tables.Rankings.Select(table => new PageItem.Tabular(table)),
                .. DesignGlossary.Paragraphs(hasRemovals: advice.Problem.Scheme == RankableScheme.Progressive)]),
        ]);
    }

    private static IEnumerable<(string, string)> Facts(DesignAdvice advice, DesignTables tables)
    {
        DesignProblem problem = advice.Problem;
        yield return ("Family", string.Join(", ", problem.Model.Fixed
            .Select(known => Wording.Symbols($"{known.Key} = {Wording.Number(known.Value)}"))
            .Prepend(problem.Model.Name)));
        yield return ("Units", Wording.Range(problem.Sizes[0].Units, problem.MostUnits));
        yield return (
            "Recorded failures",
            Wording.Range(problem.Sizes.Min(size => size.Observed), problem.Sizes.Max(size => size.Observed)));
        yield return ("Criterion", $"{tables.Aim}. Smaller is better.");
        foreach (var prior in problem.Beliefs.Select(belief => belief.Prior).OfType<Prior>().Distinct())
        {
            var parts = problem.Model.Parameters.Zip(
                prior.Marginals, (p, marginal) => $"{Wording.Symbols(p.Name)} ~ {marginal.Text}");
            yield return ($"Prior {prior.Name}", string.Join(", ", parts.Concat(prior.Remarks)));
        }

        yield return ("Judged", string.Join("; ", problem.Beliefs.Select(tables.Where)));
        if (problem.Cost is { } cost)
        {
            yield return (
                "Cost", cost.Text + (problem.Budget is double budget ? $", at most {Wording.Number(budget)}" : ""));
        }
    }
}
