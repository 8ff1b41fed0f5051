using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>
/// What every Bayesian method starts from: the posterior's mode, its shape there, its region, and whether it is proper.
/// </summary>
internal sealed class Posterior
{
    private readonly Maximizer maximizer;
    private readonly Curvature curvature;
    private readonly LaneMatrix stiffened;
    private readonly bool hasProperPrior;

    public Posterior(Likelihood likelihood, Prior prior)
    {
        Surface = new(likelihood, prior);
        maximizer = new(
            likelihood.Model, Surface, () => new PosteriorSurface(likelihood.Another(SampleShape.Counted), prior))
        {
            Patience = Patience.Posterior,
        };
        (curvature, stiffened) = (new(Dimension), new(Dimension));
        ModeTheta = new Lanes[Dimension];
        hasProperPrior = prior.IsKnownToBeProper;
        Region = new(this, hasProperPrior);
    }

    public PosteriorSurface Surface { get; }

    public int Dimension => Surface.Space.Dimension;

    /// <summary>Of the density on the coordinates.</summary>
    public Jet Mode => maximizer.Top;

    public Lanes[] ModeTheta { get; }

    public PosteriorRegion Region { get; }

    public Verdict Verdict { get; private set; }

    public Frame Frame => maximizer.Frame;

    public bool WantsPreview => maximizer.WantsPreview;

    public void Preview(ReadOnlySpan<Data> pool)
    {
        Surface.IsInBulk = false;
        maximizer.Preview(pool, Mask.Every, thorough: false);
    }

    public void Load(Data samples, bool thorough)
    {
        Surface.IsInBulk = false;
        maximizer.Run(samples, Mask.Every, thorough);
        Mask hasMode = maximizer.Verdict.IfInterior.IsUsable;
        Mask neverFalls = !maximizer.Verdict.Is(Status.Ok) & !maximizer.Verdict.Is(Status.NotConverged);
        Verdict = ((Verdict)Status.Ok)
            .Unless(Surface.Space.IsEmpty | (hasProperPrior ? Mask.None : neverFalls), Status.ImproperPosterior)
            .And(Verdict.Select(maximizer.Verdict.Is(Status.Ok) & !hasMode, maximizer.Verdict.IfInterior, Status.Ok))
            .Unless(!hasMode, Status.NotConverged);

        // Failed lanes go through the motions with the others, and ordinary numbers keep that quick.
        for (int i = 0; i < Dimension; i++)
        {
            Mode.Point[i] = Lanes.Select(hasMode, Mode.Point[i], 0);
        }

        Surface.Space.ToTheta(Mode.Point, ModeTheta);
        Verdict = Verdict.Unless(Region.Trace(Verdict.IsUsable), Status.ImproperPosterior);
        Surface.IsInBulk = true;
    }

    /// <summary>
    /// The curvature at a maximum, with no logarithmic coordinate wider than <paramref name="widest"/>. A plateau has
    /// hardly any curvature, yet it ends in a cliff about one unit wide.
    /// </summary>
    public Curvature CurvatureAt(Jet top, double widest, ReadOnlySpan<Mask> pinned = default)
    {
        stiffened.CopyFrom(top.Hessian);
        for (int i = 0; i < Dimension; i++)
        {
            stiffened[i, i] -= Surface.Space.Coordinates[i].IsFree ? 0 : 1 / (widest * widest);
        }

        curvature.Factor(stiffened, pinned);
        return curvature;
    }
}
