using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Simulation;

/// <summary>A repetition of the experiment, with its own maximum likelihood estimate.</summary>
internal sealed record Refit(SampleSet Samples, IReadOnlyList<double> Theta);

/// <summary>Repeats a real experiment under its fitted model, and fits each repetition anew.</summary>
internal static class Refits
{
    /// <summary>
    /// Null if the data do not say how to repeat it. A repetition without an estimate is left out, and never replaced.
    /// </summary>
    public static IEnumerable<Refit>? Of(Model model, Refit real, SearchOptions search, int count, ulong seed)
    {
        SampleSet samples = real.Samples;
        RowPlan? rows = samples.RowsToRepeat(model);
        return (samples.Plan?.Shape ?? rows?.Shape) is { } shape ? Repeat(shape) : null;

        IEnumerable<Refit> Repeat(SampleShape shape)
        {
            (Trial trial, RowTrial? byRow) = (new(model), rows is null ? null : new(model, rows));
            trial.Set(real.Theta);
            byRow?.Set(Lanes.Broadcast(real.Theta));
            var fit = new ObjectiveFit(new Likelihood(model, shape), search);
            (Data data, RandomLanes random) = (new(model.Laws.Count), new());
            for (int first = 0; first < count; first += Lanes.Count)
            {
                random.Rekey(StreamKey.Of($"{seed}").With("goodness of fit"), first);
                Mask isSound = !(byRow?.Draw(random, data) ?? trial.Draw(samples.Plan!, random, data));
                fit.Run(data, isSound, thorough: false);
                uint usable = (isSound & fit.Verdict.IsUsable).Bits;
                foreach (int lane in Enumerable.Range(0, Math.Min(Lanes.Count, count - first))
                    .Where(lane => (usable & (1u << lane)) != 0))
                {
                    yield return new(
                        Read(data, lane, samples.Rows is not null), [.. fit.Theta.Select(one => one[lane])]);
                }
            }
        }
    }

    private static SampleSet Read(Data data, int lane, bool hasCovariates)
    {
        SampleLanes[] laws = [.. data.Laws];
        return new([.. laws.Select(law => law.Lane(lane))]) { Rows = hasCovariates ? [.. laws.Select(Rows)] : null };

        CovariateRow[] Rows(SampleLanes law) =>
        [
            .. from table in law.Tables
               from row in Enumerable.Range(0, table.RowsIn(lane))
               select new CovariateRow(
                   table.Read(row, lane),
                   [.. Enumerable.Range(0, table.Covariates).Select(column => table.Covariate(column)[row][lane])]),
        ];
    }
}
