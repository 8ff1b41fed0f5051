using System.Globalization;
using SimFarm.Estimators;
using SimFarm.Estimators.Design;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Priors;
using SimFarm.Scenarios.Sections;
using SimFarm.Scenarios.Studies;
using SimFarm.Scenarios.Text;
using SimFarm.Scenarios.Yaml;

namespace SimFarm.Scenarios.Designs;

/// <summary>`priors` crossed with `at`.</summary>
internal static class BeliefSection
{
    public const string PriorMean = "prior-mean", WholePrior = "prior";

    /// <summary>The sensitivity table has a row and a column for each.</summary>
    public const int MostBeliefs = 50;

    public static readonly IReadOnlyList<string> Places = [PriorMean, WholePrior];

    /// <param name="mostAveraged">The most free parameters that an average over the prior can take.</param>
    public static List<Belief> Read(
        Node? priorsNode, Fields design, ModelSection section, Model family, int mostAveraged)
    {
        var noNames = new Dictionary<string, double>();
        Prior[] priors = [.. PriorSection.Read(priorsNode, family, section.ParameterNames)
            .Select(prior => Usable(prior.Bind(noNames, family), priorsNode!))];
        Node? at = design["at"];
        Place place = at?.Place ?? design.Place;
        string? named = at is null ? PriorMean : at is ScalarNode word && char.IsLetter(word.Text[0])
            && !word.Text.Contains('(')
            ? word.AsOneOf(Places, "choice for 'at' called")
            : null;

        if (named is null)
        {
            IReadOnlyList<ThetaSection> points = ThetaSection.Read(at!, family);
            CheckCount(points.Count * Math.Max(priors.Length, 1), place);
            return [.. AtPoints(priors, [.. points.Select(point => Verified(point.Bind(null), point.Node))], family)];
        }

        if (priors.Length == 0)
        {
            string example = family.Parameters.Select(parameter => $"{parameter.Name}: 0.5").Listed();
            throw place.Error(
                $"the best plan depends on the parameters. Give 'priors', or values such as 'at: {{{example}}}'.");
        }

        CheckCount(priors.Length, priorsNode!.Place);
        return [.. priors.Select(prior => named == PriorMean
            ? new Belief(prior.Name, prior, Verified(Means(prior, family, place), priorsNode))
            : Averaged(prior, family, place, mostAveraged))];

        double[] Verified(double[] theta, Node node)
        {
            section.Verify(family, theta, node);
            return theta;
        }
    }

    private static Prior Usable(Prior prior, Node node)
    {
        string refusal = $"a design cannot use the prior {prior.Name.Quoted()}:";
        try
        {
            PriorMoments.Of(prior);
        }
        catch (DefinitionException fault)
        {
            throw node.Error($"{refusal} {fault.Message}");
        }

        return prior.Expectation is null ? prior : throw node.Error(
            $"{refusal} '{PriorKeys.EBayes}' averages estimates, and is no belief about the parameters. "
                + $"Use '{PriorKeys.Hierarchical}'.");
    }

    private static void CheckCount(int count, Place place)
    {
        if (count > MostBeliefs)
        {
            throw place.Error(
                $"this makes {count:N0} rankings, one for each prior and theta, "
                + $"which is past the limit of {MostBeliefs}.");
        }
    }

    private static IEnumerable<Belief> AtPoints(Prior[] priors, double[][] points, Model family) =>
        from prior in priors.DefaultIfEmpty()
        from theta in points.DistinctBy(point => string.Join(' ', point))
        let values = family.Parameters.Zip(
            theta, (p, value) => string.Create(CultureInfo.InvariantCulture, $"{p.Name} = {value:G10}")).Listed()
        select new Belief(
            prior is null ? values : points.Length == 1 ? prior.Name : $"{prior.Name} at {values}", prior, theta);

    private static double[] Means(Prior prior, Model family, Place place) => [.. PriorMoments.Of(prior).Means.Select(
        (mean, i) => mean ?? throw place.Error(
            $"the prior {prior.Name.Quoted()} has no mean, "
            + $"since {(prior.IsIndependent ? prior.Marginals[i].Text : "it")} "
            + $"gives {family.Parameters[i].Name} none. Change it, or give values in 'at'."))];

    private static Belief Averaged(Prior prior, Model family, Place place, int mostParameters) =>
        family.Parameters.Count > mostParameters
            ? throw place.Error(
                $"an average over the prior is limited to {mostParameters} free parameters. "
                    + $"Fix some, or use 'at: {PriorMean}'.")
        : ObstacleToAverage(prior) is { } cause
            ? throw place.Error(
                $"there is no average over the prior {prior.Name.Quoted()}, since {cause} "
                    + "Change it, or give values in 'at'.")
        : new Belief(prior.Name, prior, Theta: null);

    private static string? ObstacleToAverage(Prior prior)
    {
        if (prior.IsIndependent)
        {
            return prior.Marginals.FirstOrDefault(one => !one.IsProper) is { } odd ? $"{odd.Text} is improper." : null;
        }

        return !prior.IsKnownToBeProper && PriorMoments.Of(prior).IsImproper ? "it is improper."
            : prior.Marginals.Count > UntiedPrior.MostDependent
                ? $"with more than {UntiedPrior.MostDependent} free parameters each needs a plain kernel."
            : new UntiedPrior(prior).Obstacle;
    }
}
