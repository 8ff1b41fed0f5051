using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Methods;

/// <summary>What the prior is multiplied by. Coolen and Newby (1994) put the product of spacings there.</summary>
internal static class LikelihoodOption
{
    public static MethodOption Option { get; } = new("likelihood", 0, 0, 1, "the prior is multiplied by the likelihood")
    {
        NeedsContinuity = true,
        Words =
        [
            new("full") { Aliases = ["mle", "likelihood"] },
            new("mps")
            {
                Aliases = ["spacings", "product-of-spacings", "maximum-spacing"],
                Phrase = "the product of spacings in place of the likelihood",
            },
        ],
    };

    public static bool UsesSpacings(this MethodChoice choice) => choice.Options.GetValueOrDefault(Option.Name) == 1;

    public static Likelihood CreateLikelihood(this Estimator estimator, SampleShape shape) =>
        estimator.Method.UsesSpacings() ? new Spacings(estimator.Model) : new Likelihood(estimator.Model, shape);
}
