using SimFarm.Estimators.Models;
using SimFarm.Estimators.Objectives;
using SimFarm.Estimators.Samples;
using SimFarm.Estimators.Search;

namespace SimFarm.Estimators.Methods;

/// <summary>
/// Twice the MLE of a target less its mean over the parametric bootstrap (Efron and Tibshirani, 1993).
/// </summary>
internal sealed class CorrectedMaximumLikelihood : PlugInMethod
{
    public override string Name => "mle-corrected";

    public override string Label => "MLE-corrected";

    public override string Phrase => "maximum likelihood with a parametric bootstrap bias correction";

    public override string Citation => "Efron and Tibshirani, 1993";

    public override string Description => "maximum likelihood less its bias, as the parametric bootstrap estimates it";

    public override string Objective => "the likelihood";

    public override bool CorrectsBias => true;

    public override IThetaFit CreateFit(Model model, SampleShape shape, SearchOptions search) =>
        new ObjectiveFit(new Likelihood(model, shape), search);
}
