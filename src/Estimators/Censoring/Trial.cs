using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Censoring;

/// <summary>Draws from a model, at one θ per lane, under a plan. Each thread has its own.</summary>
internal sealed class Trial(Model model)
{
    /// <summary>The model's laws at the θ that was set last.</summary>
    public LawEvaluator[] Laws { get; } = [.. model.Laws.Select(law => new LawEvaluator(law))];

    public void Set(ReadOnlySpan<Lanes> theta)
    {
        foreach (LawEvaluator law in Laws)
        {
            law.Set(theta);
        }
    }

    public void Set(IReadOnlyList<double> theta)
    {
        foreach (LawEvaluator law in Laws)
        {
            law.Set(theta);
        }
    }

    /// <summary>The units of each law follow the plan by themselves.</summary>
    /// <returns>The lanes that saw a lifetime which a double cannot hold.</returns>
    public Mask Draw(Plan plan, RandomLanes random, Data into)
    {
        Mask extreme = Mask.None;
        for (int law = 0; law < Laws.Length; law++)
        {
            plan.Draw(Laws[law], random, into.Laws[law]);

            // A lifetime that was censored is never seen, so its size does no harm.
            SampleTable seen = into.Laws[law].Exact;
            extreme |= DrawRange.Misses(
                Laws[law], seen.Time.Span[..seen.Rows], seen.IsWeighted ? seen.Weight.Span : default);
        }

        return extreme;
    }
}
