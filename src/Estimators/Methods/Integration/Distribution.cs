using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// A target's posterior law in each lane, given by its distribution function, with the quantiles and intervals that
/// follow.
/// </summary>
internal abstract class Distribution
{
    /// <summary>exp has reached 0 or overflowed here, so no logarithmic position lies further out.</summary>
    protected const double Farthest = 750;

    // The shortest interval is sought among lower tails whose share of the excluded mass has a logit within this of 0.
    private const double FarthestSplit = 9;

    // Further out a probability is mostly rounding, and tells only on which side a quantile lies.
    private const double FarthestScore = 5.5;

    // Of a normal score or a log ratio of densities. One more Newton step squares it, to below the grid's own error.
    private const double GapTolerance = 1e-4;

    // Relative moves that end a search. A position is wanted nearly to rounding. The split needs little, because an
    // interval's length is level around the shortest one.
    private const double PositionResolution = 1e-12, SplitResolution = 1e-3;

    // Stands in for a probability or density of 0, so that its logarithm is finite.
    private const double Tiny = 1e-300;

    // The probability that a drawn curve leaves out on each side, where it is too low to see.
    private const double UndrawnTail = 1e-3;

    private readonly Increasing scoreGap, densityGap;
    private Lanes wantedScore, lastDensity, lastSplit, lastGap;
    private (Lanes Lower, Lanes Upper) candidate;
    private double excluded;

    protected Distribution() => (scoreGap, densityGap) = (ScoreGap, DensityGap);

    /// <summary>
    /// The largest disagreement between the grid and its coarse half in the probabilities behind the last answer.
    /// </summary>
    public Lanes Roughness { get; private set; }

    /// <summary>Maps a position, on which the law is closer to normal, to the target's value.</summary>
    protected abstract Coordinate Scale { get; }

    /// <summary>The positions between which the law lies.</summary>
    protected (Lanes Lower, Lanes Upper) Range { get; set; }

    /// <summary>The part of the range that holds all nodes, and so all quantiles.</summary>
    protected (Lanes Lower, Lanes Upper) Bulk { get; set; }

    /// <summary>
    /// The probability that sits right on each end of the range, as where a reliability is exactly 0.
    /// </summary>
    protected (Lanes Lower, Lanes Upper) Atoms { get; set; }

    /// <summary>Beyond these, a value only stands in for an infinite one.</summary>
    protected (Lanes Lower, Lanes Upper) Finite { get; set; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>
    /// In normal scores. Nearer than this to an atom at infinity, the cells are too few to follow the pole before it.
    /// </summary>
    protected double PoleMargin { get; set; }

    private Lanes LastRoughness { get; set; }

    /// <summary>The probability below a value, and the density of values there.</summary>
    public Lanes Below(in Lanes value, in Mask wanted, out Lanes density)
    {
        Lanes position = Lanes.Clamp(Scale.Inverse(value), Range.Lower, Range.Upper);
        Lanes probability = Probability(position, wanted, out density, out _);
        Scale.Value(position, out Lanes slope);
        density /= slope;
        return probability;
    }

    public Lanes ValueAt(double probability, in Mask wanted)
    {
        Roughness = 0;
        return Reported(Scale.Value(Quantile(probability, wanted)));
    }

    public (Lanes Lower, Lanes Upper) Interval(IntervalKind kind, double level, in Mask wanted)
    {
        (Roughness, excluded) = (0, 1 - level);
        candidate = (Quantile(excluded / 2, wanted), Quantile(1 - (excluded / 2), wanted));
        (Lanes lower, Lanes upper) =
            kind.IsShortest ? Shortest(wanted) : (Scale.Value(candidate.Lower), Scale.Value(candidate.Upper));
        return (Reported(lower), Reported(upper));
    }

    /// <summary>The density in lane 0, for drawing.</summary>
    public DensityCurve Curve(int points)
    {
        // Between quantiles at even normal scores, so that a heavy tail leaves points for the bulk.
        const int Pieces = 8;
        double reach = -Normal.InvCDF(0, 1, UndrawnTail);
        double[] knots = [.. Enumerable.Range(0, Pieces + 1)
            .Select(i => Quantile(Normal.CDF(0, 1, reach * ((2.0 * i / Pieces) - 1)), Mask.Every)[0])];
        double[] values =
        [
            .. from i in Enumerable.Range(0, points)
               let place = (double)i * Pieces / (points - 1)
               let piece = Math.Min((int)place, Pieces - 1)
               select Scale.Value(double.Lerp(knots[piece], knots[piece + 1], place - piece))[0],
        ];
        return new(values, [.. values.Select(value =>
        {
            Lanes position = Scale.Inverse(value);
            Probability(position, Mask.Every, out Lanes density, out _);
            Scale.Value(position, out Lanes slope);
            return (density / slope)[0] is > 0 and < double.PositiveInfinity and var height ? height : 0;
        })]);
    }

    /// <summary>
    /// The probability below a position, the density of positions there, and the same probability from the coarse grid.
    /// </summary>
    protected abstract Lanes Probability(in Lanes position, in Mask wanted, out Lanes density, out Lanes coarse);

    /// <summary>Roughly the position of the quantile at a normal score.</summary>
    protected abstract Lanes Guess(in Lanes score);

    private static Lanes Score(in Lanes probability) => Lanes.Select(probability < 0.5, 1, -1)
        * Special.NormalQuantileOfLog(Elementary.Log(Lanes.Max(Lanes.Min(probability, 1 - probability), Tiny)));

    private Lanes Reported(in Lanes value) => Lanes.Select(
        value < Finite.Lower,
        double.NegativeInfinity,
        Lanes.Select(value > Finite.Upper, double.PositiveInfinity, value));

    private Lanes Quantile(in Lanes probability, in Mask wanted) =>
        Quantile(probability, Guess(Score(probability)), wanted);

    private Lanes Quantile(in Lanes probability, in Lanes start, in Mask wanted)
    {
        wantedScore = Score(probability);
        Mask isLowest = probability <= Atoms.Lower, isHighest = 1 - probability <= Atoms.Upper;
        Mask searching = wanted & !(isLowest | isHighest);
        Lanes position = RootFinder.Solve(
            scoreGap, start, Bulk.Lower, Bulk.Upper, GapTolerance, searching, PositionResolution);
        Roughness = Lanes.Select(searching, Lanes.Max(Roughness, LastRoughness), Roughness);
        if (PoleMargin > 0)
        {
            Lanes room = Lanes.Min(wantedScore - Score(Atoms.Lower), -Score(Atoms.Upper) - wantedScore);
            Roughness = Lanes.Select(searching & room < PoleMargin, 1, Roughness);
        }

        lastDensity = Lanes.Select(searching, lastDensity, double.MaxValue);
        return Lanes.Select(isLowest, Range.Lower, Lanes.Select(isHighest, Range.Upper, position));
    }

    /// <summary>On the scale of normal scores the distribution function is nearly a straight line.</summary>
    private Lanes ScoreGap(in Lanes position, in Mask searching, out Lanes slope)
    {
        Lanes probability = Probability(position, searching, out Lanes density, out Lanes coarse),
            score = Score(probability);
        LastRoughness = Lanes.Select(searching, Lanes.Abs(coarse - probability), LastRoughness);
        lastDensity = Lanes.Select(searching, density, lastDensity);
        slope = Math.Sqrt(2 * Math.PI) * density * Elementary.Exp(0.5 * score * score);
        slope = Lanes.Select(Lanes.Abs(score) < FarthestScore, slope, double.NaN);
        return score - wantedScore;
    }

    /// <summary>
    /// The interval with equal density at both ends, unless one that starts at an end of the range is shorter.
    /// </summary>
    private (Lanes Lower, Lanes Upper) Shortest(in Mask wanted)
    {
        lastSplit = double.NaN;
        Lanes roughness = Roughness;
        Mask searching = wanted & candidate.Lower > Range.Lower & candidate.Upper < Range.Upper;
        Lanes split = RootFinder.Solve(
            densityGap, 0, -FarthestSplit, FarthestSplit, GapTolerance, searching, SplitResolution);
        DensityGap(split, searching, out _);
        Lanes lower = Scale.Value(candidate.Lower), upper = Scale.Value(candidate.Upper);
        Lanes lowest = Scale.Value(Range.Lower), highest = Scale.Value(Range.Upper);

        Mask fromBottom = wanted & lowest + (upper - lower) > lower;
        fromBottom &= Beyond(lowest + (upper - lower), fromBottom) < excluded | lower <= lowest;
        upper = Lanes.Select(fromBottom, Scale.Value(Quantile(1 - excluded, candidate.Upper, fromBottom)), upper);
        lower = Lanes.Select(fromBottom, lowest, lower);

        Mask fromTop = wanted & highest - (upper - lower) < upper;
        fromTop &= 1 - Beyond(highest - (upper - lower), fromTop) < excluded | (upper >= highest & !fromBottom);
        lower = Lanes.Select(fromTop, Scale.Value(Quantile(excluded, candidate.Lower, fromTop)), lower);
        Roughness = roughness;
        return (lower, Lanes.Select(fromTop, highest, upper));
    }

    private Lanes Beyond(in Lanes value, in Mask wanted) =>
        wanted.Any ? 1 - Probability(Scale.Inverse(value), wanted, out _, out _) : 0.5;

    /// <summary>
    /// The log ratio of the densities at the two limits, when the excluded mass is split by the given logit.
    /// </summary>
    private Lanes DensityGap(in Lanes split, in Mask searching, out Lanes slope)
    {
        Lanes below = excluded / (1 + Elementary.Exp(-split));
        candidate.Lower = Lanes.Select(searching, Quantile(below, candidate.Lower, searching), candidate.Lower);
        Lanes gap = LogDensityAt(candidate.Lower);
        candidate.Upper =
            Lanes.Select(searching, Quantile(1 - excluded + below, candidate.Upper, searching), candidate.Upper);
        gap -= LogDensityAt(candidate.Upper);

        // A secant, which starts as the slope for a normal law. Where the density only falls,
        // it sends the search to that end.
        slope = Lanes.Select(Lanes.IsNaN(lastSplit), 0.85, Lanes.Max((gap - lastGap) / (split - lastSplit), 0.02));
        (lastSplit, lastGap) = (split, gap);
        return gap;
    }

    private Lanes LogDensityAt(in Lanes position)
    {
        Scale.Value(position, out Lanes slope);
        return Elementary.Log(Lanes.Max(lastDensity, Tiny) / slope);
    }
}
