using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Draws from a model, at one θ per lane, under a plan. Each thread has its own.</summary>
internal sealed class Trial(Model model)
{
    private readonly LawEvaluator[] units = [.. model.TestedGroups.Select(group => new LawEvaluator(group.Unit))];
    private readonly CauseDraw[] causes =
        [.. model.TestedGroups.Where(_ => model.HasCauses).Select(group => new CauseDraw(group))];
    private readonly SampleLanes[] samples = new SampleLanes[model.TestedGroups.Count];
    private readonly Dictionary<Selection, LawEvaluator> others = [];
    private readonly Lanes[] theta = new Lanes[model.Parameters.Count];

    public void Set(ReadOnlySpan<Lanes> values) => values.CopyTo(theta);

    public void Set(IReadOnlyList<double> values)
    {
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = values[i];
        }
    }

    /// <summary>One of the model's laws at the θ that was set last.</summary>
    public LawEvaluator LawOf(Selection selection)
    {
        LawEvaluator law = others.GetValueOrDefault(selection) ?? (others[selection] = new(model.Find(selection)!));
        law.Set(theta);
        return law;
    }

    /// <summary>A plan sees the units' lifetimes only. Each failure that it timed is then given its cause.</summary>
    /// <returns>The lanes that saw a lifetime which a double cannot hold.</returns>
    public Mask Draw(Plan plan, RandomLanes random, Data into)
    {
        for (int group = 0; group < units.Length; group++)
        {
            units[group].Set(theta);
            samples[group] = into.Laws[model.TestedGroups[group].FirstLaw];
            samples[group].HasKnownRanks = false;
        }

        plan.Draw(units, random, samples);
        Mask extreme = Mask.None;
        for (int group = 0; group < units.Length; group++)
        {
            // A lifetime that was censored is never seen, so its size does no harm.
            SampleTable seen = samples[group].Exact;
            extreme |= DrawRange.Misses(
                units[group], seen.Time.Span[..seen.Rows], seen.IsWeighted ? seen.Weight.Span : default);
            if (model.HasCauses)
            {
                causes[group].Assign(theta, plan.ForGroup(group), random, into.Laws[model.TestedGroups[group].Laws]);
            }
        }

        return extreme;
    }
}
