using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>Follows the maximum over some coordinates while one of the others, the axis, is moved.</summary>
internal sealed class Ridge(ISurface surface, double tolerance)
{
    private const int MostSteps = 40;

    // A tangent is not trusted to lead further than this, in logarithms.
    private const double LongestLead = 30;

    private readonly int dimension = surface.Space.Dimension;
    private readonly RidgeCorrector corrector = new(surface.Space.Dimension);
    private readonly Lanes[] anchor = new Lanes[surface.Space.Dimension], tangent = new Lanes[surface.Space.Dimension];
    private readonly Lanes[] scratch = new Lanes[surface.Space.Dimension];
    private int axis;

    /// <summary>Where the last move ended.</summary>
    public Jet Top => corrector.Top;

    /// <summary>Of the coordinates that are not held.</summary>
    public Curvature Curvature => corrector.Curvature;

    public Mask Converged => corrector.Converged;

    /// <param name="held">Further coordinates that stay where they are.</param>
    public void Begin(Jet start, int along, ReadOnlySpan<int> held = default)
    {
        axis = along;
        for (int i = 0; i < dimension; i++)
        {
            corrector.Pinned[i] = i == along || held.Contains(i) ? Mask.Every : Mask.None;
        }

        Top.Take(Mask.Every, start);
        Curvature.Factor(Top.Hessian, corrector.Pinned);
        Anchor(Mask.Every);
    }

    /// <summary>Returns the height of the ridge there, which is −∞ where none was found.</summary>
    public Lanes Move(in Lanes to, in Mask wanted)
    {
        for (int i = 0; i < dimension; i++)
        {
            Lanes lead = tangent[i] * (to - anchor[axis]);
            scratch[i] = anchor[i]
                + (surface.Space.Coordinates[i].IsFree ? lead : Lanes.Clamp(lead, -LongestLead, LongestLead));
        }

        Climb(scratch, to, wanted);
        Mask lost = wanted & !(corrector.Converged | corrector.Drifted);
        if (lost.Any && dimension > 1)
        {
            // The other lanes repeat their climb exactly, so they do not depend on this one.
            for (int i = 0; i < dimension; i++)
            {
                scratch[i] = Lanes.Select(lost, anchor[i], scratch[i]);
            }

            Climb(scratch, to, wanted);
        }

        for (int i = 0; i < dimension; i++)
        {
            Top.Point[i] += Lanes.Select(corrector.Converged, corrector.Step[i], 0);
        }

        return Lanes.Select(Lanes.IsFinite(Top.Value), Top.Value, double.NegativeInfinity);
    }

    /// <summary>Makes the end of the last move the start of the next.</summary>
    public void Anchor(in Mask lanes)
    {
        for (int i = 0; i < dimension; i++)
        {
            scratch[i] = Top.Hessian[i, axis];
        }

        Curvature.Solve(scratch);
        for (int i = 0; i < dimension; i++)
        {
            anchor[i] = Lanes.Select(lanes, Top.Point[i], anchor[i]);
            tangent[i] = Lanes.Select(lanes, Lanes.Select(Lanes.IsFinite(scratch[i]), scratch[i], 0), tangent[i]);
        }
    }

    private void Climb(Lanes[] start, in Lanes to, in Mask wanted)
    {
        start.CopyTo(Top.Point, 0);
        Top.Point[axis] = to;
        corrector.Climb(surface, wanted, tolerance, MostSteps);
    }
}
