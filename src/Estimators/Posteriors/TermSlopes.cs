using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Priors;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Posteriors;

/// <summary>The derivatives of a prior's terms that have no expression, by central differences.</summary>
internal sealed class TermSlopes(Prior prior, ParameterSpace space, bool forBulk = false)
{
    // In a logarithm or logit. Truncation then costs the seventh digit, and rounding less.
    private const double Step = 1e-3;

    // A plain coordinate has no unit, so its step is this share of the posterior's spread, and of its own size at most.
    private const double SpreadShare = 1e-2, SizeShare = 0.1;

    // Beside a height this low, the terms change nothing. Their integrals are at their slowest and least exact there.
    private const double Lowest = -1e12;

    private readonly (IReadOnlyList<int> Parameters, LogFactor At)[] terms =
        [.. prior.Terms.Select(term => (term.Parameters, forBulk ? term.OpenForBulk() : term.Open()))];
    private readonly Lanes[] theta = new Lanes[space.Dimension], steps = new Lanes[space.Dimension];
    private readonly Lanes[] bends = new Lanes[space.Dimension], masked = new Lanes[space.Dimension];
    private Mask matters;

    /// <summary>Adds the terms to a jet that holds all the rest.</summary>
    public void AddTo(Jet jet, in Mask wanted)
    {
        matters = wanted & jet.Value > Lowest;
        if (!matters.Any)
        {
            return;
        }

        space.ToTheta(jet.Point, theta);
        for (int i = 0; i < steps.Length; i++)
        {
            Lanes bySpread = SpreadShare / Lanes.Sqrt(Lanes.Abs(jet.Hessian[i, i]));
            Lanes bySize = SizeShare * (1 + Lanes.Abs(jet.Point[i]));
            steps[i] = space.Coordinates[i].IsFree ? Lanes.Select(bySpread < bySize, bySpread, bySize) : Step;
        }

        foreach ((IReadOnlyList<int> parameters, LogFactor at) in terms)
        {
            Lanes middle = Height(at);
            jet.Value += middle;
            foreach (int i in parameters)
            {
                (Lanes above, Lanes below) = (Moved(at, jet, i, i, 1), Moved(at, jet, i, i, -1));
                bends[i] = above + below - (2 * middle);
                jet.Gradient[i] += (above - below) / (2 * steps[i]);
                jet.Hessian[i, i] += bends[i] / (steps[i] * steps[i]);
                foreach (int j in parameters.TakeWhile(j => j != i))
                {
                    Lanes both = Moved(at, jet, i, j, 1) + Moved(at, jet, i, j, -1) - (2 * middle);
                    Lanes mixed = (both - bends[i] - bends[j]) / (2 * steps[i] * steps[j]);
                    jet.Hessian[i, j] += mixed;
                    jet.Hessian[j, i] += mixed;
                }
            }
        }
    }

    /// <summary>A term after one step along two coordinates, which may be the same one.</summary>
    private Lanes Moved(LogFactor term, Jet jet, int i, int j, int side)
    {
        (Lanes first, Lanes second) = (theta[i], theta[j]);
        theta[i] = space.Coordinates[i].Value(jet.Point[i] + (side * steps[i]));
        theta[j] = space.Coordinates[j].Value(jet.Point[j] + (side * steps[j]));
        Lanes value = Height(term);
        (theta[i], theta[j]) = (first, second);
        return value;
    }

    /// <summary>A lane without a θ ends its integrals at once.</summary>
    private Lanes Height(LogFactor term)
    {
        Lanes.KeepOnly(matters, theta, masked);
        return Lanes.Select(matters, term(masked), 0);
    }
}
