using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// An unseen failure under a posterior. Given θ it is a smooth function of one standard normal score, so the trapezoid
/// rule in that score gives its expectations, and normal random numbers give its draws.
/// </summary>
internal sealed class PosteriorPrediction(Prediction prediction, Model model) : PosteriorTarget(prediction)
{
    // The scores reach ±8.4, which is as far out as the posterior's region.
    private const int Nodes = 29, Middle = Nodes / 2;
    private const double Spacing = 0.6;

    // Draws use a Chebyshev series for the logit. A score beyond its range has probability 2e-9.
    private const int SeriesTerms = 24;
    private const double SeriesRange = 6;

    private static readonly double[] ScoreWeights =
        [.. Enumerable.Range(-Middle, Nodes).Select(i => Exp(-0.5 * i * Spacing * i * Spacing))];
    private static readonly double SmallestWeight = Exp(-PosteriorRegion.OutsideDrop);

    private readonly Lanes[] logits = new Lanes[Nodes], times = new Lanes[Nodes], weights = new Lanes[Nodes];
    private readonly Lanes[] point = new Lanes[model.Parameters.Count];
    private readonly RandomLanes random = new();
    private Chebyshev? series;

    public LawEvaluator Law { get; } = new(prediction.Law);

    public UnseenFailure Unseen { get; private set; }

    public override void Begin(Data samples, Lanes[] modeTheta)
    {
        UnseenFailure before = Unseen;
        Unseen = UnseenFailure.Locate(prediction, samples);
        Exists = Unseen.Exists;
        if (!(Lanes.Equal(before.Rank, Unseen.Rank) & Lanes.Equal(before.Count, Unseen.Count)).All
            || before.Records != Unseen.Records)
        {
            series = null;
            for (int node = 0; node < Nodes; node++)
            {
                logits[node] = Unseen.LogitAt((node - Middle) * Spacing);
            }
        }

        Law.Set(modeTheta);
        Typical = Unseen.TimeAt(Law, Unseen.HazardRange(Law), logits[Middle]);
    }

    public override void Accumulate(Lanes[] theta, in Lanes weight, IWeightedSums averages)
    {
        Law.Set(theta);
        (Lanes, Lanes) range = Unseen.HazardRange(Law);
        int used = 0;
        for (int node = 0; node < Nodes; node++)
        {
            Lanes joint = weight * ScoreWeights[node];
            if ((joint > SmallestWeight).Any)
            {
                weights[used] = Lanes.Select(joint > SmallestWeight, joint, 0);
                times[used++] = Unseen.TimeAt(Law, range, logits[node]);
            }
        }

        averages.Add(times.AsSpan(0, used), weights.AsSpan(0, used));
    }

    public override ReadOnlySpan<Lanes> Sample(Draws draws, Batch batch, Span<Lanes> into)
    {
        if (series is null)
        {
            series = new Chebyshev(SeriesTerms);
            series.Fit(x => Unseen.LogitAt(SeriesRange * x));
        }

        batch.Rekey(random, $"predictive {prediction.Key}");
        random.Normals(into);
        for (int i = 0; i < into.Length; i++)
        {
            draws.Read(i, point);
            Law.Set(point);
            into[i] = Unseen.TimeAt(Law, Unseen.HazardRange(Law), series.At(Lanes.Clamp(into[i] / SeriesRange, -1, 1)));
        }

        return into;
    }

    // The runtime's own exp may differ in the last bit from one system to the next.
    private static double Exp(double x) => Elementary.Exp(x)[0];
}
