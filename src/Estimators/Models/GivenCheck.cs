using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Finds misprints in a pdf, a hazard or a quantile function, before a cdf is computed from it.</summary>
internal sealed class GivenCheck
{
    // A hundred times the error of the integral. The smaller tail is computed, and the other taken from 1, so a
    // larger gap would show as a jump in the cdf.
    private const double MassTolerance = 1e-8;

    // A value may be negative by this share of the largest, and a quantile fall by as much, through cancellation alone.
    private const double Rounding = 1e-9;

    private readonly Law law;
    private readonly Lanes[] theta;

    private GivenCheck(Law law, IReadOnlyList<double> theta) =>
        (this.law, this.theta) = (law, Lanes.Broadcast(theta));

    /// <param name="positions">On the line, from one end of the support to the other.</param>
    public static string? FindFault(Law law, IReadOnlyList<double> theta, LawEvaluator evaluator, Lanes[] positions)
    {
        var check = new GivenCheck(law, theta);
        (double lower, double upper) = (evaluator.Lower[0], evaluator.Upper[0]);
        if (law.Family.Form == FamilyForm.Quantile)
        {
            return check.NoDistribution(check.QuantileFault(lower, upper));
        }

        if (!(lower < upper))
        {
            return null;
        }

        Kernel given = check.KernelOf("given", () => law.Given);
        List<Point> points = [];
        foreach (Lanes position in positions)
        {
            Lanes x = evaluator.TimeAtCoordinate(position, out Lanes slope), value = At(given, Inputs.Time, x);
            points.AddRange(Enumerable.Range(0, Lanes.Count).Where(lane => x[lane] > lower && x[lane] < upper)
                .Select(lane => new Point(x[lane], value[lane], value[lane] * slope[lane])));
        }

        points.RemoveAll(point => !double.IsFinite(point.Height));
        return points.Count == 0
            ? $"the {law.Family.FormulaKey} is undefined throughout the support"
            : check.NoDistribution(law.Family.Form == FamilyForm.Pdf
                ? check.DensityFault(points, lower, upper)
                : check.HazardFault(points, lower));
    }

    private static Lanes At(Kernel kernel, int input, in Lanes value)
    {
        kernel.Set(input, value);
        kernel.Run();
        return kernel[0];
    }

    private static string Written(double end) => double.IsInfinity(end) ? end < 0 ? "-inf" : "inf" : $"{end:G6}";

    private string? NoDistribution(string? fault) =>
        fault is null ? null : $"this is no distribution: the {law.Family.FormulaKey} {fault}";

    private string? DensityFault(List<Point> points, double lower, double upper)
    {
        if (points.Min(point => point.Height) < -Rounding * Math.Min(points.Max(point => point.Height), 1))
        {
            // A value of ordinary size is the one that the user will recognise.
            return points.Where(point => point.Height < 0).MinBy(point => Math.Abs(Math.Log(-point.Height))).Negative;
        }

        // The integrals run outwards from this point until the pdf is negligible, so it must lie in the mass. A great
        // height may come from rounding at an end of the support, so of the high points an ordinary x is best.
        Point start = points.MaxBy(point => Math.Min(point.Height, 0.1) / (1 + Math.Abs(Math.Log(Math.Abs(point.X)))));
        Kernel total = KernelOf("mass", () => new NumericLogs(law.Time, law.Lower, law.Upper).Mass(law.Given));
        double mass = At(total, Inputs.Time, start.X)[0];
        string range = $"from {Written(lower)} to {Written(upper)}";
        return Math.Abs(mass - 1) < MassTolerance ? null
            : !(mass < 1e100) ? $"has no finite integral {range}. Is the support right?"
            : $"integrates to {mass:G9} {range}, not to 1. Is a factor misprinted, or the support wrong?";
    }

    private string? HazardFault(List<Point> points, double lower)
    {
        if (points.FindIndex(point => point.Height < -Rounding) is >= 0 and var first)
        {
            return points[first].Negative;
        }

        Kernel cumulative = KernelOf("cumulative", () => -law.LogSurvival);
        return At(cumulative, Inputs.Time, points[points.Count / 2].X)[0] is >= 0 and < 1e100
            || At(cumulative, Inputs.Time, points[0].X)[0] is >= 0 and < 1
            ? null
            : $"has no finite integral from {Written(lower)}. Is the support right?";
    }

    private string? QuantileFault(double lower, double upper)
    {
        const int Steps = 200;
        Kernel quantile = KernelOf("given", () => law.Given);
        (double P, double X) last = (0, double.NegativeInfinity);
        for (int step = 1; step < Steps; step++)
        {
            double p = (double)step / Steps, x = At(quantile, Inputs.Hazard, -Math.Log(1 - p))[0];
            string? fault = !double.IsFinite(x) ? $"is undefined at p = {p}"
                : x < last.X - (Rounding * Math.Abs(x)) ? $"falls from {last.X:G4} at p = {last.P} to {x:G4} at p = {p}"
                : lower < upper && (x < lower || x > upper)
                    ? $"is {x:G4} at p = {p}, outside the support from {Written(lower)} to {Written(upper)}. "
                        + "Is the support right?"
                : null;
            if (fault is not null)
            {
                return fault;
            }

            last = (p, x);
        }

        return null;
    }

    private Kernel KernelOf(string purpose, Func<Expr> output)
    {
        var kernel = new Kernel(law.Compiled.Get(purpose, () => [output()]));
        kernel.Set(theta);
        return kernel;
    }

    /// <param name="Height">The value for each unit of the line.</param>
    private readonly record struct Point(double X, double Value, double Height)
    {
        public string Negative => $"is {Value:G4} at x = {X:G4}, which is negative";
    }
}
