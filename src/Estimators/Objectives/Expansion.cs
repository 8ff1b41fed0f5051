using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;

namespace SimFarm.Estimators.Objectives;

/// <summary>Which derivatives an evaluation leaves to be read.</summary>
internal enum Expansion
{
    Value,

    /// <summary>Two orders, in the logarithm of every parameter that has one.</summary>
    SecondOrderInLogs,

    /// <summary>Three orders, in θ itself.</summary>
    ThirdOrder,
}

internal static class Expansions
{
    public static int Order(this Expansion expansion) => expansion switch
    {
        Expansion.Value => 0,
        Expansion.SecondOrderInLogs => 2,
        _ => 3,
    };

    /// <summary>One for each parameter.</summary>
    public static Differentiator[] Differentiators(this Expansion expansion, Model model) => [.. model.Variables.Zip(
        model.Parameters,
        (theta, own) => new Differentiator(theta, expansion == Expansion.SecondOrderInLogs && own.IsOnLogScale))];
}
