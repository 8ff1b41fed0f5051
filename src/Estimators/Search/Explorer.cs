using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;
using static SimFarm.Estimators.Search.SearchRules;

namespace SimFarm.Estimators.Search;

/// <summary>What exploring found on the samples of one batch.</summary>
/// <param name="Prospects">By lane; null where it was not wanted.</param>
internal sealed record Survey(Data Data, Frame Frame, Prospect?[] Prospects);

/// <summary>
/// Looks for all the peaks of many samples, by rough climbs in waves. Each wave knows what the earlier ones found.
/// Where a thinned sample has much the same surface, it is explored in place of the whole one.
/// </summary>
internal sealed class Explorer
{
    // Components can be narrow, and spacings are not a sum over rows, so these are thinned only above this many rows.
    private const int FineRows = 400;

    private const int Waves = 4;

    private readonly Model model;
    private readonly Starts starts;
    private readonly IDataSurface surface;
    private readonly ClimbQueue queue;
    private readonly Thinning thinning;
    private readonly List<(Data Thinned, Frame Frame)> stock = [];

    /// <param name="surface">Its own, and ready for weighted rows.</param>
    public Explorer(Model model, IDataSurface surface)
    {
        (this.model, this.surface, starts) = (model, surface, new(model, surface.Space));
        queue = new(model, Walls.Around(model, surface) ?? surface);
        bool ofLogarithms = !Symmetry.Of(model).FollowsOrigin;
        thinning = starts.HasComponents || !surface.IsSumOverRows || model.HasKinks
            ? new(growth: 1.2, fewestBins: FineRows / 2, ofLogarithms)
            : new(growth: 3, fewestBins: 3, ofLogarithms);
    }

    public Survey[] Explore(ReadOnlySpan<Data> pool, in Mask wanted, bool thorough)
    {
        var surveys = new Survey[pool.Length];
        for (int i = 0; i < pool.Length; i++)
        {
            surveys[i] = Prepare(pool[i], i, wanted);
        }

        Prospect[] prospects = [.. surveys.SelectMany(survey => survey.Prospects).OfType<Prospect>()];
        for (int wave = 0; wave < Waves; wave++)
        {
            List<(Prospect Prospect, Start Start)> jobs = [];
            foreach (Prospect prospect in prospects)
            {
                for (int end = ClimbsAfter(wave, prospect, thorough); prospect.Climbs < end; prospect.Climbs++)
                {
                    jobs.Add((prospect, starts.For(prospect, prospect.Climbs)));
                }
            }

            Finding[] findings = jobs.Count == 0 ? [] : queue.Run(jobs);
            for (int job = 0; job < jobs.Count; job++)
            {
                jobs[job].Prospect.Add(findings[job]);
            }
        }

        return surveys;
    }

    /// <summary>How many climbs a sample has had once a wave is over.</summary>
    private int ClimbsAfter(int wave, Prospect prospect, bool thorough) => wave switch
    {
        0 => starts.HasComponents ? FirstSplits : 1,
        1 => starts.HasComponents ? Splits : 1 + (2 * starts.Ridges),
        2 when prospect.Findings is not [{ Ending: Ending.Peak }] => prospect.Climbs + Math.Max(2 * starts.Ridges, 2),
        3 when thorough || prospect.Findings.Count == 0 =>
            prospect.Climbs + (Thorough * (starts.HasComponents ? 2 : 1)),
        _ => prospect.Climbs,
    };

    private Survey Prepare(Data data, int place, Mask wanted)
    {
        if (stock.Count == place)
        {
            stock.Add((new(model.Laws.Count), new(model, surface.Space)));
        }

        (Data thinned, Frame frame) = stock[place];
        thinning.Thin(data, thinned, wanted);
        surface.Load(thinned);
        wanted &= surface.CanHaveMaximum;
        frame.Fit();
        ScaleGuess.Centre(frame, surface, wanted);
        var prospects = new Prospect?[Lanes.Count];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            prospects[lane] = wanted[lane] ? new(thinned, frame, lane) : null;
        }

        return new(data, frame, prospects);
    }
}
