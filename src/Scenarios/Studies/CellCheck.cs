using SimFarm.Estimators.Models;
using SimFarm.Estimators.Targets;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Studies;

/// <summary>Makes every cell once, so that a fault in the last shows before any work starts.</summary>
internal static class CellCheck
{
    /// <returns>Notes on the targets that have nothing to predict, or do not exist.</returns>
    public static IEnumerable<string> OfAll(
        IReadOnlyList<Cell> cells, IReadOnlyList<ScalarNode> targetNodes, int threads)
    {
        // Cells share what they have in common, and a message must not depend on which thread's cell made it.
        ILookup<(int Target, bool Overflows), int> seen = Enumerable.Range(1, cells.Count - 1)
            .SelectOn(threads, index => Check(cells[index], targetNodes)).Prepend(Check(cells[0], targetNodes))
            .SelectMany(found => found).ToLookup(found => (found.Target, found.Overflows), found => found.Cell);
        return from numbers in seen
               orderby numbers.Key
               let node = targetNodes[numbers.Key.Target]
               let some = $"cell{(numbers.Count() == 1 ? "" : "s")} {numbers.Select(number => $"{number}").Listed()}"
               select node.Place.Note(cells[0].Estimators[0].Questions.Targets[numbers.Key.Target].IsPrediction
                   ? $"{node.Text.Quoted()} has nothing to predict in {some}, where that failure is always recorded."
                   : numbers.Key.Overflows
                   ? $"{node.Text.Quoted()} overflows at the true theta of {some}, so it is 'out-of-range' there."
                   : $"{node.Text.Quoted()} does not exist at the true theta of {some}, so it is 'divergent' there.");
    }

    /// <summary>A target is scored against its true value, so it must have one.</summary>
    /// <returns>The targets that are failures which the cell always records, or integrals that are infinite.</returns>
    private static List<(int Target, bool Overflows, int Cell)> Check(Cell cell, IReadOnlyList<ScalarNode> targetNodes)
    {
        List<(int, bool, int)> seen = [];
        foreach ((int index, Target target) in cell.Estimators[0].Questions.Targets.Index())
        {
            ScalarNode node = targetNodes[index];
            if (node.Interpret(() => target.Truth(cell.Experiment.Source, cell.Experiment.Theta)) is double truth
                && !double.IsFinite(truth))
            {
                seen.Add(double.IsInfinity(truth) && target is Estimand { MayDiverge: true } estimand
                    ? (index, estimand.TruthOverflows(cell.Experiment.Source, cell.Experiment.Theta), cell.Number)
                    : throw node.Error($"the target '{target.Text}' has no finite true value in cell {cell.Number}, "
                        + $"where theta is ({string.Join(", ", cell.Experiment.Theta)})."));
            }

            if (target is Prediction { Selection: var selection })
            {
                CheckTruth(cell.Experiment.Source.Find(selection), cell, node);
            }

            if (target is Prediction { Kind: Unseen.Censored, Rank: var rank }
                && cell.Experiment.Plan.AlwaysTimes(rank))
            {
                seen.Add((index, false, cell.Number));
            }
        }

        return seen;
    }

    private static void CheckTruth(Law? law, Cell cell, ScalarNode node)
    {
        if (law is null || (law.MayNeverFail && law.CuredShare(cell.Experiment.Theta) > 0))
        {
            throw node.Error(law is null
                ? $"the model under 'generate' has no law for {node.Text.Quoted()}."
                : $"in cell {cell.Number} some units never fail, so {node.Text.Quoted()} may be infinite. Use "
                    + "reliability(t).");
        }
    }
}
