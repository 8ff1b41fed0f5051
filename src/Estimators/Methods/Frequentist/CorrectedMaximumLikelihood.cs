using SimFarm.Estimators.Censoring;
using SimFarm.Estimators.Families;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Methods;

/// <summary>Twice the MLE of a target less its mean over the parametric bootstrap (Efron and Tibshirani, 1993).</summary>
internal sealed class CorrectedMaximumLikelihood : PlugInMethod
{
    public override string Name => "mle-corrected";

    public override string Description => "maximum likelihood less its bias, as the parametric bootstrap estimates it";

    public override bool CorrectsBias => true;

    public override IThetaFit CreateFit(Family family, SampleShape shape) => new LikelihoodFit(family, shape);
}
