namespace SimFarm.Estimators.Models;

/// <summary>What a typed cdf gives from one end of the support to the other, and what is wrong with that.</summary>
internal sealed class CdfCurve(List<(double X, double Cdf)> points)
{
    // Far above rounding, and far below the effect of any misprint.
    public const double Agreement = 1e-6;

    /// <summary>A tail this large must be within reach of the draws.</summary>
    public const double LeastShare = 0.001;

    // A typed cdf may leave 0 to 1, or fall, by this much through cancellation alone.
    public const double Rounding = 1e-9;

    private const int SettledPoints = 4;

    private readonly List<(double X, double Cdf)> curve = WhereItMoves(points);

    /// <summary>A tail that is still falling where doubles end is sound, but its lifetimes cannot be drawn.</summary>
    public string? RangeFault(double lower, double upper)
    {
        return Describe(curve[0].X, curve[0].Cdf, curve[1].Cdf, lower)
            ?? Describe(curve[^1].X, 1 - curve[^1].Cdf, 1 - curve[^2].Cdf, upper);

        // A power of x in the formula can leave the range of doubles long before x does: 1e30 allows the tenth power.
        // Within 1e-13 of a finite end, x − end has only three digits left.
        static bool IsAtEnd(double x, double end) =>
            double.IsInfinity(end) ? Math.Abs(x) > 1e30 : Math.Abs(x - end) < 1e-30 + (1e-13 * Math.Abs(end));

        static string? Describe(double x, double share, double shareBefore, double end) =>
            share < LeastShare || shareBefore - share < Agreement || !IsAtEnd(x, end) ? null
            : $"about {100 * share:0.#}% of the lifetimes "
                + (double.IsInfinity(end) ? "overflow: they are too large for floating-point numbers"
                    : $"underflow: they are so close to {end:G6} that floating-point numbers cannot tell them from it")
                + ". Choose less extreme parameters";
    }

    public string? ShapeFault()
    {
        // The middle first, since a fault there is the one that the user will recognise.
        foreach (int i in MiddleFirst(curve.Count))
        {
            (double x, double cdf) = curve[i];
            if (!(cdf is >= -Rounding and <= 1 + Rounding))
            {
                return double.IsNaN(cdf) ? $"is undefined at x = {x:G4}" : $"is {cdf:G4} at x = {x:G4}, outside 0 to 1";
            }

            if (i > 0 && cdf < curve[i - 1].Cdf - Rounding)
            {
                return $"falls from {curve[i - 1].Cdf:G4} at x = {curve[i - 1].X:G4} to {cdf:G4} at x = {x:G4}";
            }
        }

        return curve.Count < 2 ? "is undefined throughout the support" : null;
    }

    public string? EndFault(bool hasCure)
    {
        return StopsShort(curve[0].Cdf, curve[1].Cdf) ? $"starts at {curve[0].Cdf:G6}, not at 0. Is the support right?"
            : !hasCure && StopsShort(1 - curve[^1].Cdf, 1 - curve[^2].Cdf)
                ? $"ends at {curve[^1].Cdf:G6}, not at 1. Is the support right?"
            : null;

        // A very heavy tail is still on its way when the floating-point range ends. So a gap of up to 1% passes, as
        // long as the last step took at least a thousandth off it.
        static bool StopsShort(double gap, double gapBefore) =>
            gap > 0.01 || (gap > Agreement && gapBefore - gap < 0.001 * gap);
    }

    /// <summary>
    /// Leaves out what lies beyond a settled 0 or 1, and undefined ends: a sound formula may overflow there.
    /// </summary>
    private static List<(double X, double Cdf)> WhereItMoves(List<(double X, double Cdf)> curve)
    {
        int first = Math.Max(curve.FindIndex(point => !double.IsNaN(point.Cdf)), 0);
        int last = curve.FindLastIndex(point => !double.IsNaN(point.Cdf));
        int moving = MiddleFirst(curve.Count)
            .FirstOrDefault(i => i > 0 && Math.Abs(curve[i].Cdf - curve[i - 1].Cdf) > Rounding);
        IEnumerable<int> runs = Enumerable.Range(0, Math.Max(curve.Count - SettledPoints, 0));
        first = runs.LastOrDefault(i => i < moving && IsSettled(i, 0), first);
        last = runs.FirstOrDefault(i => i >= moving && IsSettled(i, 1), last - SettledPoints + 1) + SettledPoints - 1;
        return curve[first..(last + 1)];

        bool IsSettled(int start, double limit)
        {
            int end = start;
            while (end < start + SettledPoints && Math.Abs(curve[end].Cdf - limit) < Rounding)
            {
                end++;
            }

            return end == start + SettledPoints;
        }
    }

    private static IEnumerable<int> MiddleFirst(int count) =>
        Enumerable.Range(0, count).Select(i => (count / 2) + (i % 2 == 0 ? i / 2 : -(i + 1) / 2));
}
