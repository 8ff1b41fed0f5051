using SimFarm.Estimators.Design;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;

namespace SimFarm.Estimators.Tests.Design;

internal static class Problems
{
    public static Model BuiltIn(string name) => Model.Of(FamilyCatalog.Find(name));

    /// <summary>One size, at a θ, judged by the covariance of the maximum likelihood estimate.</summary>
    public static DesignProblem At(
        string family, double[] theta, RankableScheme scheme, int n, int observed, Criterion criterion = null) =>
        new(BuiltIn(family), scheme, [(n, observed)], criterion ?? Criterion.LogQuantileVariance, [new(
            "theta", null, theta)]);

    /// <summary>The same, averaged over a prior whose marginals are separated by semicolons.</summary>
    public static DesignProblem Over(
        string family, string marginals, RankableScheme scheme, int n, int observed, Criterion criterion = null)
    {
        DesignProblem problem = At(family, [], scheme, n, observed, criterion);
        var prior = new Prior("prior", [.. problem.Model.Parameters.Zip(
            marginals.Split(';'),
            (parameter, text) => Marginal.Parse(text.Trim()).Bind(parameter, new Dictionary<string, double>()))]);
        return problem with { Beliefs = [new("prior", prior, null)] };
    }

    public static PlanRanking Rank(this DesignProblem problem) => PlanRanking.Of(problem, problem.Beliefs[0]);

    public static void AssertClose(double expected, double? actual, double relative) =>
        Assert.True(Math.Abs(actual.Value - expected) <= relative * Math.Abs(expected), $"{actual} is not {expected}");
}
