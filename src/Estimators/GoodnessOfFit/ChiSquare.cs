using MathNet.Numerics;
using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.GoodnessOfFit;

/// <summary>The whole numbers from one to another, which may be infinite, with how many units have them.</summary>
internal sealed record FrequencyClass(double First, double Last, long Observed, double Expected);

/// <summary>Pearson's test of a discrete law, on classes of neighbouring values.</summary>
internal sealed record ChiSquare(IReadOnlyList<FrequencyClass> Classes, int Degrees)
{
    /// <summary>Cochran's rule for the chi-square law to hold.</summary>
    public const double LeastExpected = 5;

    // Data that span more values than this get about this many classes, of nearly equal probability.
    private const int MostClasses = 40;

    public double Statistic => Classes.Sum(one => Math.Pow(one.Observed - one.Expected, 2) / one.Expected);

    /// <summary>Null where the estimates have used up the classes.</summary>
    public double? PValue => Degrees > 0 ? SpecialFunctions.GammaUpperRegularized(Degrees / 2.0, Statistic / 2) : null;

    /// <summary>Null unless every unit has a class: it was timed, or it outlasted all that were.</summary>
    /// <param name="values">The first and last value of the law.</param>
    /// <param name="estimated">How many of the law's parameters came from the data.</param>
    public static ChiSquare? Test(
        Sample sample,
        (double First, double Last) values,
        Func<double, double> cdf,
        Func<double, double> quantile,
        int estimated)
    {
        Observation[] timed = [.. sample.Observations.Where(seen => seen.IsExact)];
        double stop = sample.Observations.Where(seen => !seen.IsExact)
            .Select(seen => seen.Kind == SampleShape.Right ? Math.Floor(seen.Lower) : double.NegativeInfinity)
            .Append(values.Last).Min();
        if (timed.Length == 0 || sample.Origin != SampleShape.None || timed[^1].Lower > stop)
        {
            return null;
        }

        double least = Math.Max(
            LeastExpected / sample.Units, timed[^1].Lower - timed[0].Lower > MostClasses ? 1.0 / MostClasses : 0);
        List<FrequencyClass> classes = [];
        for ((double first, double below) = (values.First, 0); first <= values.Last && double.IsFinite(first);)
        {
            double last = Math.Max(first, quantile(Math.Min(below + least, 1))), upTo = cdf(last);
            (last, upTo) = last <= stop && 1 - upTo >= least ? (last, upTo) : (values.Last, 1);
            long observed = sample.Observations
                .Where(seen => (seen.IsExact ? seen.Lower : values.Last) is var x && x >= first && x <= last)
                .Sum(seen => (long)seen.Count);
            classes.Add(new(first, last, observed, sample.Units * (upTo - below)));
            (first, below) = (last + 1, upTo);
        }

        return new(classes, Math.Max(classes.Count - 1 - estimated, 0));
    }
}
