using MathNet.Numerics.Distributions;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Outcomes;
using SimFarm.Estimators.Targets;

namespace SimFarm.Estimators.Tests.Methods;

/// <summary>
/// Every family under every scheme by every method, with every plain loss and interval, estimates a reliability of one
/// half. Theory says that each is consistent, no noisier than counting survivors, and covers at its level. Each
/// combination is judged alone, and then pooled over schemes and over families, which narrows the Monte Carlo error.
/// </summary>
public class EveryCombinationTests
{
    private const double Truth = 0.5;

    // Of one check. There are about 40,000, so sound code fails one of them for at most one seed in 250.
    private const double FalseAlarm = 1e-7;

    // Bias is of the order 1/m for m failures. A loss shifts the estimate by up to twice the variance, or 0.5/m, and
    // the prior and the method's own bias are each allowed as much as half of that.
    private const double BiasTimesFailures = 1;

    // Coverage errs by the order 1/m too, and by the order 1/B for limits from B resamples or effective draws.
    // Here m is 32, and B is about 20.
    private const double CoverageError = (1.0 / 32) + (1.0 / 20);

    /// <summary>These tend to another family at the edge of their space, and a sample may fit that one best.</summary>
    private static readonly string[] WithLimit = ["lomax", "gompertz", "burr-xii", "exponentiated-weibull"];

    private static readonly Dictionary<string, Lazy<Combination[]>> ByFamily = FamilyCatalog.All.ToDictionary(
        family => family.Name, family => new Lazy<Combination[]>(() => Combination.Simulate(family.Name)));

    public static TheoryData<string> Families => [.. ByFamily.Keys];

    public static TheoryData<string> Schemes => [.. Censoring.Plans.LifeTests.Select(scheme => scheme.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Family_AgreesWithTheory_UnderEachSchemeAndAllTogether(string family)
    {
        Combination[] all = ByFamily[family].Value;
        AssertNone([
            .. all.GroupBy(one => $"{one.Scheme}, {one.Question}").SelectMany(Faults),
            .. all.GroupBy(one => $"all schemes, {one.Question}").SelectMany(Faults),
            .. all.SelectMany(UnexplainedResults),
            .. all.GroupBy(one => one.Question).Where(FailsMostly).Select(pool => $"{pool.Key} mostly fails")]);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Scheme_AgreesWithTheory_OverAllFamilies(string scheme) => AssertNone([.. ByFamily.Values
        .SelectMany(family => family.Value).Where(one => one.Scheme == scheme)
        .GroupBy(one => one.Question).SelectMany(Faults)]);

    /// <summary>Shows how small a fault the checks find.</summary>
    [Theory]
    [InlineData("mle ", 0.07, 1, "bias")]
    [InlineData("mle wald", 0, 0.5, "cover")]
    [InlineData("mle wald", 0, 2, "length")]
    public void WrongEstimates_AreCaught(string question, double shift, double stretch, string fault)
    {
        IEnumerable<Combination> wrong = ByFamily["weibull"].Value.Where(one => one.Question == question).Select(one =>
        {
            double[] Limits(int side) => [.. one.Estimates.Select(e =>
                shift + ((e.Lower + e.Upper + (side * stretch * (e.Upper - e.Lower))) / 2))];
            return one with { Column = one.Column with { Value = Limits(-1), Upper = Limits(1) } };
        });
        Assert.Contains(wrong.GroupBy(one => one.Question).SelectMany(Faults), text => text.Contains(fault));
    }

    private static void AssertNone(string[] faults) =>
        Assert.True(faults is [], $"{faults.Length} faults:\n{string.Join('\n', faults.Take(20))}");

    private static IEnumerable<string> Faults(IGrouping<string, Combination> pool)
    {
        // The share of m units that outlast the median has this standard error, and a model can only improve on it.
        var estimates = pool.Where(HasBoundedError)
            .SelectMany(one => one.Estimates.Select(e => (e.Lower, e.Upper, one.Failures))).ToArray();
        static double Error(double failures) => Math.Sqrt(Truth * (1 - Truth) / failures);

        int count = estimates.Length;
        if (count == 0)
        {
            yield break;
        }

        double z = -Normal.InvCDF(0, 1, FalseAlarm / 2);
        double[] scores = [.. estimates.Select(e => (((e.Lower + e.Upper) / 2) - Truth) / Error(e.Failures))];
        double bias = estimates.Average(e => BiasTimesFailures / e.Failures / Error(e.Failures));
        if (!(Math.Abs(scores.Average()) <= bias + (z / Math.Sqrt(count))))
        {
            yield return $"{pool.Key}: the bias is {scores.Average():F2} standard errors, in {count} estimates";
        }

        double spread = Math.Sqrt(scores.Average(score => score * score));
        if (!(spread <= bias + Math.Sqrt(ChiSquared.InvCDF(count, 1 - FalseAlarm) / count)))
        {
            yield return $"{pool.Key}: the root mean square error is {spread:F2} standard errors, in {count} estimates";
        }

        if (pool.First().Output.Interval is null)
        {
            yield break;
        }

        int hits = estimates.Count(e => e.Lower <= Truth && Truth <= e.Upper);
        if (Binomial.CDF(Combination.Level - CoverageError, count, hits) < FalseAlarm
            || Binomial.CDF(1 - Combination.Level - CoverageError, count, count - hits) < FalseAlarm)
        {
            yield return $"{pool.Key}: {hits} of {count} intervals cover";
        }

        // Against the interval from counting survivors. A length from 20 resamples varies by less than a third of
        // itself.
        double half = Normal.InvCDF(0, 1, (1 + Combination.Level) / 2);
        double length = estimates.Average(e => (e.Upper - e.Lower) / (2 * half * Error(e.Failures)));
        if (!(length <= 1 + (z / 3 / Math.Sqrt(count))) || estimates.Any(e => !(e.Lower < e.Upper)))
        {
            yield return $"{pool.Key}: a length is not positive, or their mean is {length:F2} times that of counting";
        }
    }

    /// <summary>
    /// Near a limiting family the information is nearly singular, and an expansion around the maximum likelihood
    /// estimate has no bound there, short of the target's range.
    /// </summary>
    private static bool HasBoundedError(Combination one) =>
        !(one.Estimator.Method.Method is { IsBayesian: true, Objective: not null } && WithLimit.Contains(one.Family));

    private static IEnumerable<string> UnexplainedResults(Combination one) =>
        from k in Enumerable.Range(0, one.Column.Status.Length)
        let status = one.Column.Status[k]
        where status.IsUsable()
            ? one.Output.Interval is null && one.Column.Value[k] is not (>= 0 and <= 1)
            : !(double.IsNaN(one.Column.Value[k]) && MayFail(one, status, one.Maxima[k]))
        select $"{one.Scheme}, {one.Question}: replication {k} is {status.Name()}, {one.Column.Value[k]}";

    /// <summary>
    /// Under a proper prior the whole posterior always has an answer. The other methods rest on a maximum, which in a
    /// regular family exists inside the space.
    /// </summary>
    private static bool MayFail(Combination one, Status status, Status maximum)
    {
        if (Combination.UsesWholePosterior(one.Estimator.Method.Method))
        {
            return false;
        }

        return status switch
        {
            Status.NotApplicable => IsMedianOfApproximation(one) || HasEdge(one) || maximum != Status.Ok,

            // An expansion has no bound where the information is nearly singular, which takes two parameters.
            Status.OutOfRange => one.Estimator.Method.Method.IsBayesian && one.Estimator.Model.Parameters.Count > 1,
            _ => WithLimit.Contains(one.Family) || (HasEdge(one) && one.Output.Interval is { IsBootstrap: true }),
        };
    }

    /// <summary>The chance of a failure falls with n, unless the true θ puts the maximum on an edge.</summary>
    private static bool FailsMostly(IGrouping<string, Combination> pool) =>
        !IsMedianOfApproximation(pool.First()) && !pool.First().Estimator.Model.HasMovingSupport
        && pool.Sum(one => one.Estimates.Count()) < pool.Sum(one => one.Column.Status.Length) / 2;

    private static bool IsMedianOfApproximation(Combination one) =>
        one.Output.Loss?.Summary == Summary.Median && one.Estimator.Intervals is [];

    private static bool HasEdge(Combination one) => one.Estimator.Model.HasMovingSupport
        || WithLimit.Contains(one.Family)
        || one.Estimator.Model.Parameters.Any(parameter => parameter.Domain == Domain.NonNegative);
}
