using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Draws the units of a real sample one by one, at one θ per lane. For one thread.</summary>
internal sealed class RowTrial(Model model, RowPlan plan)
{
    private readonly RowLaw[][] latent = [.. ModelBuilder.ForAnyRow(model).Select(group =>
        group.Causes.DefaultIfEmpty(group.Unit).Select(law => new RowLaw(law, model)).ToArray())];
    private readonly LaneBuffer lives = new(plan.Units), limits = new(plan.Units), causes = new(plan.Units);
    private readonly Lanes[] hazards = new Lanes[Math.Max(model.Definition.Causes.Count, 1)];
    private readonly double[] times = new double[plan.Units];
    private readonly int[] order = new int[plan.Units];
    private readonly bool areAlike = model.Definition.Covariates.Count == 0 && !model.HasCauses;

    public void Set(ReadOnlySpan<Lanes> theta)
    {
        foreach (RowLaw law in latent.SelectMany(laws => laws))
        {
            law.Set(theta);
        }
    }

    /// <returns>The lanes that saw a lifetime which a double cannot hold.</returns>
    public Mask Draw(RandomLanes random, Data into)
    {
        Mask extreme = Mask.None;
        foreach ((int index, Group group) in model.TestedGroups.Index())
        {
            RowGroup own = plan.Groups[index];
            ReadOnlySpan<SampleLanes> rows = into.Laws[group.Laws];
            extreme |= DrawUnits(own, latent[index], random);
            foreach (SampleLanes law in rows)
            {
                (law.Shape, law.AreOrderStatistics) = (plan.Shape, areAlike);
                Prepare(law.Exact, own.Units.Count);
            }

            int entries = RecordWindows(own, model.Laws[group.FirstLaw], rows[0]);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Record(own, lane, rows, entries);
            }

            foreach (SampleLanes law in rows)
            {
                law.Exact.Trim();
                law.Right.Trim();
            }
        }

        return extreme;
    }

    private void Prepare(SampleTable table, int rows)
    {
        (table.Covariates, table.IsWeighted) = (model.Definition.Covariates.Count, true);
        table.Clear(rows);
    }

    /// <summary>Leaves room for the survivors, and returns the row at which they start.</summary>
    private int RecordWindows(RowGroup group, Law law, SampleLanes into)
    {
        ILookup<SampleShape, CovariateRow> windows = group.Windows
            .Select(row => row with { Observation = SampleSet.OpenAtEnds(row.Observation, law) })
            .Where(row => Window.IsBounded(row.Observation)).ToLookup(row => row.Observation.Kind);
        foreach (SampleTable table in into.Tables.AsSpan(1))
        {
            Prepare(table, windows[table.Kind].Count() + (table == into.Right ? group.Units.Count : 0));
            foreach ((int row, ((double from, double to, int count), var covariates)) in windows[table.Kind].Index())
            {
                (table.Time[row], table.Weight[row]) = (table == into.Left ? to : from, count);
                if (table == into.Interval)
                {
                    table.Upper[row] = to;
                }

                for (int column = 0; column < table.Covariates; column++)
                {
                    table.Covariate(column)[row] = covariates[column];
                }
            }
        }

        return windows[SampleShape.Right].Count();
    }

    private static Lanes HazardWithin(Observation window, LawEvaluator law, in Lanes exponential)
    {
        Lanes start = double.IsFinite(window.Lower) ? law.CumulativeHazardAt(window.Lower) : 0;
        return double.IsFinite(window.Upper)
            ? Window.HazardWithin(start, law.CumulativeHazardAt(window.Upper), Elementary.Exp(-exponential))
            : start + exponential;
    }

    private Mask DrawUnits(RowGroup group, RowLaw[] laws, RandomLanes random)
    {
        Mask extreme = Mask.None;
        random.Uniforms(limits.Span[..group.Units.Count]);
        random.Uniforms(causes.Span[..group.Units.Count]);
        for (int unit = 0; unit < group.Units.Count; unit++)
        {
            random.Exponentials(hazards);
            Lanes life = double.PositiveInfinity, cause = 0;
            Mask isExtreme = Mask.None;
            for (int j = 0; j < laws.Length; j++)
            {
                LawEvaluator law = laws[j].For(group.Units[unit].Covariates);
                Lanes time = law.TimeAt(HazardWithin(group.Units[unit].Window, law, hazards[j]));
                Mask isFirst = time < life | Lanes.IsNaN(time);
                isExtreme = (isExtreme & !isFirst) | (isFirst & DrawRange.Misses(law, [time]));
                (life, cause) = (Lanes.Select(isFirst, time, life), Lanes.Select(isFirst, j + 1, cause));
            }

            foreach (ref double limit in Lanes.Doubles(ref limits[unit]))
            {
                limit = group.CensoringTime(unit, limit);
            }

            lives[unit] = life;
            causes[unit] = model.HasCauses ? Lanes.Select(causes[unit] < group.Masked, 0, cause) : 0;
            extreme |= isExtreme & !(life > limits[unit]);
        }

        return extreme;
    }

    private void Record(RowGroup group, int lane, ReadOnlySpan<SampleLanes> rows, int firstSurvivor)
    {
        int count = group.Units.Count, survivors = firstSurvivor;
        for (int unit = 0; unit < count; unit++)
        {
            (times[unit], order[unit]) = (lives[unit][lane], unit);
        }

        Array.Sort(times, order, 0, count);
        double stop = group.StopsAtFailure is int rank ? times[rank - 1] : double.PositiveInfinity;
        Span<int> failures = stackalloc int[rows.Length];
        foreach (int unit in order.AsSpan(0, count))
        {
            (double life, double limit) = (lives[unit][lane], Math.Min(stop, limits[unit][lane]));
            int law = (int)causes[unit][lane];

            // Nobody waits for a unit that never fails.
            (SampleTable table, int row, double time) = life <= limit && double.IsFinite(life)
                ? (rows[law].Exact, failures[law]++, life)
                : (rows[0].Right, survivors++, double.IsFinite(limit) ? limit : group.LastTime);
            (Lanes.Doubles(ref table.Time[row])[lane], Lanes.Doubles(ref table.Weight[row])[lane]) = (time, 1);
            for (int column = 0; column < table.Covariates; column++)
            {
                Lanes.Doubles(ref table.Covariate(column)[row])[lane] = group.Units[unit].Covariates[column];
            }
        }
    }
}
