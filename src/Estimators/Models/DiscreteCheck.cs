using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Finds out whether a law's formula gives probabilities on the integers that add up to 1.</summary>
internal static class DiscreteCheck
{
    private const double Rounding = CdfCurve.Rounding, Agreement = CdfCurve.Agreement;

    // Every value at first, then ever larger steps up to the last whole number of a double.
    private static readonly double[] Offsets =
    [
        .. Enumerable.Range(0, 128).Select(i => (double)i),
        .. Enumerable.Range(0, 128).Select(i => Math.Round(128 * Math.Pow(1.28, i))),
    ];

    /// <returns>The cause, or null if the law is sound.</returns>
    public static string? FindFault(Law law, IReadOnlyList<double> theta)
    {
        Lanes[] lanes = Lanes.Broadcast(theta);
        return law.Family.Form == FamilyForm.Pmf ? MassFault(law, lanes) : TailFault(law, lanes);
    }

    private static string? MassFault(Law law, Lanes[] theta)
    {
        (double first, double last) = law.Values!;
        double seen = 0;
        foreach ((double x, double mass) in Curve(law, theta, "mass", () => Expr.Of(Op.Exp, law.LogDensity)))
        {
            if (Math.Abs(seen - 1) < Rounding || (seen > 0 && mass == 0 && x > first + 100))
            {
                // A sound formula may overflow where it no longer matters.
                break;
            }

            if (double.IsNaN(mass))
            {
                return $"this is no distribution: the pmf is negative or undefined at x = {x}";
            }

            seen += mass;
        }

        var total = new Kernel(law.Compiled.Get(
            "total mass", () => [Series.FromStart(law.Time, law.LogDensity, first, last).LogTotal]));
        total.Set(theta);
        total.Run();
        double sum = Math.Exp(total[0][0]);
        return Math.Abs(sum - 1) < Agreement ? null
            : double.IsFinite(sum) ? $"the pmf sums to {sum:G7} over {law.Values}, not to 1. Is the support right?"
            : $"the pmf has no finite sum over {law.Values}";
    }

    private static string? TailFault(Law law, Lanes[] theta)
    {
        (double X, double Cdf) last = (law.Values!.First - 1, 0);
        double before = 0;
        foreach ((double x, double cdf) in Curve(law, theta, "typed cdf", TypedCdf))
        {
            if (!(cdf is >= -Rounding and <= 1 + Rounding) || cdf < last.Cdf - Rounding)
            {
                return "this is no distribution: P(X ≤ x) " + (double.IsNaN(cdf) ? $"is undefined at x = {x}"
                    : cdf is < 0 or > 1 ? $"is {cdf:G4} at x = {x}, outside 0 to 1"
                    : $"falls from {last.Cdf:G4} at x = {last.X} to {cdf:G4} at x = {x}");
            }

            (before, last) = (last.Cdf, (x, cdf));
            if (cdf > 1 - Rounding)
            {
                return null;
            }
        }

        // A heavy tail is still on its way where whole numbers end, and a lifetime beyond them is an extreme draw.
        bool isOnItsWay = last.X < law.Values.Last && last.Cdf > 0.99 && last.Cdf - before > 0.001 * (1 - last.Cdf);
        return isOnItsWay || last.Cdf > 1 - Agreement
            ? null
            : $"the probabilities sum to {last.Cdf:G7} over {law.Values}, not to 1. Is the support right?";

        Expr TypedCdf()
        {
            if (law.Baseline is { IsDiscrete: true })
            {
                return Expr.Exp(law.LogCdf);
            }

            (Law curve, int shift) = DiscreteLogs.CurveOf(law);
            Expr tail = Expr.Exp(curve.LogGivenTail), cdf = curve.IsGivenBySurvival ? 1 - tail : tail;
            return law.Family.Counting == Counting.WholePart
                ? curve.Extend(cdf, law.Time + shift, 0, 1)
                : cdf.Substitute(curve.Time, law.Time + shift);
        }
    }

    private static IEnumerable<(double X, double Value)> Curve(Law law, Lanes[] theta, string name, Func<Expr> value)
    {
        (double first, double last) = law.Values!;
        var kernel = new Kernel(law.Compiled.Get(name, () => [value()]));
        kernel.Set(theta);
        foreach (double[] xs in Offsets.Select(offset => Math.Min(first + offset, last)).Distinct().Chunk(Lanes.Count))
        {
            kernel.Set(Inputs.Time, Lanes.From(lane => xs[Math.Min(lane, xs.Length - 1)]));
            kernel.Run();
            for (int lane = 0; lane < xs.Length; lane++)
            {
                yield return (xs[lane], kernel[0][lane]);
            }
        }
    }
}
