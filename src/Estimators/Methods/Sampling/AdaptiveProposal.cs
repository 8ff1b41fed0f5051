using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Posteriors;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A law on the coordinates that resembles the posterior and has heavier tails. For a regular posterior it is one t at
/// the mode. Otherwise more are put along the ridge of each coordinate, and all are fitted to pilot draws.
/// </summary>
internal sealed class AdaptiveProposal
{
    /// <summary>No proposal is wider than this in a logarithm, however flat the mode.</summary>
    public const double Widest = 5;

    // More rounds gain little: the components start near their places.
    private const int Rounds = 3;

    // A component reaches this share of the way back to the one before it with one unit of its scale.
    private const double Overlap = 0.6;

    // A component need only be near the ridge.
    private const double RidgeTolerance = 1e-2;

    private readonly Posterior posterior;
    private readonly TabulatedLikelihood? tabulated;
    private readonly double[] tailShares;
    private readonly Ridge ridge;
    private readonly Mask[] held;
    private readonly Lanes[] point;
    private Lanes densityAtMode;

    public AdaptiveProposal(Posterior posterior, TabulatedLikelihood? tabulated = null)
    {
        (this.posterior, this.tabulated) = (posterior, tabulated);
        int dimension = posterior.Dimension;

        // The mass of a side that lies beyond each component. Many parameters make many components, so they get fewer.
        tailShares = dimension <= 5 ? [0.15, 0.005] : [0.05];
        Mixture = new(dimension, 1 + (2 * dimension * tailShares.Length));
        (ridge, held, point) = (new(posterior.Surface, RidgeTolerance), new Mask[dimension], new Lanes[dimension]);
        Pilot = new(dimension);
    }

    public StudentMixture Mixture { get; }

    /// <summary>The fixed points that it is fitted to, which a caller may go on with.</summary>
    public EvenVariates Pilot { get; }

    /// <param name="pilotDraws">How many evaluations of the posterior the fit may take.</param>
    public void Adapt(int pilotDraws, CancellationToken cancel)
    {
        StudentComponent first = Mixture.Components[0];
        posterior.Mode.Point.CopyTo(first.Centre, 0);
        posterior.CurvatureAt(posterior.Mode, Widest).Invert(first.Scale);
        first.Factor();
        Mask mixed = posterior.Verdict.IsUsable & posterior.Region.IsIrregular;
        if (mixed.Any)
        {
            PlaceComponents(mixed);
        }

        Mixture.Begin(mixed);
        densityAtMode = Mixture.DensityAt(posterior.Mode.Point);
        Pilot.Begin();
        for (int round = 0; round < Rounds && mixed.Any; round++)
        {
            Mixture.BeginFit();
            for (int draw = 0; draw < pilotDraws / Rounds; draw++)
            {
                cancel.ThrowIfCancellationRequested();
                Mixture.Add(point, Draw(Pilot, mixed));
            }

            Mixture.EndFit();
            densityAtMode = Mixture.DensityAt(posterior.Mode.Point);
        }
    }

    /// <summary>
    /// Draws a point and leaves its θ in the posterior's surface. Returns its importance weight, which is 1 at the mode
    /// and 0 outside the region.
    /// </summary>
    public Lanes Draw(StudentVariates variates, in Mask wanted)
    {
        Mixture.Draw(variates, point);
        Lanes drop = posterior.Mode.Value - posterior.Surface.At(point, wanted, tabulated);
        Lanes density = Mixture.DensityAt(point);
        Mask isInside = wanted & drop < PosteriorRegion.OutsideDrop & density > 0;
        return Lanes.Select(isInside, Elementary.Exp(Lanes.Select(isInside, -drop, 0)) * densityAtMode / density, 0);
    }

    private void PlaceComponents(in Mask lanes)
    {
        int next = 1;
        for (int axis = 0; axis < point.Length; axis++)
        {
            Array.Clear(held);
            held[axis] = Mask.Every;
            ReadOnlySpan<RidgeMarginal> sides = [posterior.Region.Below[axis], posterior.Region.Above[axis]];
            foreach (RidgeMarginal side in sides)
            {
                ridge.Begin(posterior.Mode, axis);
                StudentComponent inner = Mixture.Components[0];
                foreach (double share in tailShares)
                {
                    ridge.Move(side.Beyond(share), lanes);
                    Place(Mixture.Components[next], inner, lanes);
                    inner = Mixture.Components[next++];
                }
            }
        }
    }

    /// <summary>Shapes a component like the cross-section where the ridge stands, drawn out along it.</summary>
    private void Place(StudentComponent component, StudentComponent inner, in Mask lanes)
    {
        ridge.Top.Point.CopyTo(component.Centre, 0);
        posterior.CurvatureAt(ridge.Top, Widest, held).Invert(component.Scale);
        for (int i = 0; i < point.Length; i++)
        {
            for (int j = i; j < point.Length; j++)
            {
                component.Scale[i, j] += Overlap * Overlap
                    * (component.Centre[i] - inner.Centre[i]) * (component.Centre[j] - inner.Centre[j]);
            }
        }

        component.Factor();
        Mask found = lanes & ridge.Top.IsFinite() & Lanes.IsFinite(component.LogVolume);
        ridge.Anchor(found);
        component.Take(!found, inner);
    }
}
