using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Numerics;

namespace SimFarm.Estimators.Models;

/// <summary>Evaluates a law whose covariates are inputs, for one row of the data after another.</summary>
internal sealed class RowLaw(Law law, Model model)
{
    public const int MostCovariates = Variable.Count - Inputs.FirstSpare;

    private readonly LawEvaluator evaluator = new(law);
    private readonly Lanes[] inputs = new Lanes[Inputs.FirstSpare + model.Definition.Covariates.Count];

    public static Variable InputOf(int covariate) => new(Inputs.FirstSpare + covariate, Bounds.Real);

    public static bool UsesCovariates(Expr value) => (value.Uses & Uses.Inputs) >= Variable.Bit(Inputs.FirstSpare);

    public void Set(ReadOnlySpan<Lanes> theta) => theta.CopyTo(inputs);

    /// <summary>Holds until the next call.</summary>
    public LawEvaluator For(IReadOnlyList<double> covariates)
    {
        for (int column = 0; column < covariates.Count; column++)
        {
            inputs[Inputs.FirstSpare + column] = covariates[column];
        }

        evaluator.Set(inputs);
        return evaluator;
    }
}
