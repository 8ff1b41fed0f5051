using SimFarm.Estimators.Families;
using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>Finds the parameters that multiply a covariate, as b does in exp(a + b / kelvin) and in volts^b.</summary>
internal static class Coefficients
{
    public static IReadOnlyList<Parameter> Of(Model model)
    {
        IReadOnlyList<Expr> formulas = ModelBuilder.FormulasForAnyRow(model);
        return [.. model.Parameters.Where((_, i) =>
            formulas.Any(formula => formula.Contains(part => IsSlope(model.Variables[i], part))))];

        bool IsSlope(Variable theta, Expr part) => part is Product product
            && product.Factors.Any(factor => factor.Exponent == 1 && factor.Base.Equals(theta))
            && product.Factors.Any(
                factor => RowLaw.UsesCovariates(factor.Base) && !model.Variables.Any(factor.Base.DependsOn));
    }

    public static bool HasCovariates(Model model) => ModelBuilder.FormulasForAnyRow(model).Any(RowLaw.UsesCovariates);
}
