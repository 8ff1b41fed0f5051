using SimFarm.Estimators.Formulas;
using SimFarm.Estimators.Models;
using SimFarm.Estimators.Numerics;
using SimFarm.Estimators.Samples;

namespace SimFarm.Estimators.Objectives;

/// <summary>An end of a law's support that moves with θ, and must leave room for the data.</summary>
/// <param name="Law">Its position in the model.</param>
internal sealed record SupportEnd(int Law, bool IsLower, Expr Position)
{
    /// <summary>The time by which the support must start, or until which it must last.</summary>
    public Variable Limit { get; } = new(Inputs.FirstSpare + (2 * Law) + (IsLower ? 0 : 1), Bounds.Real);

    /// <summary>Negative where θ rules the data out.</summary>
    public Expr Room => IsLower ? Limit - Position : Position - Limit;

    public static SupportEnd[] Of(Model model) => [.. model.Laws
        .SelectMany((law, i) => (SupportEnd[])[new(i, IsLower: true, law.Lower), new(i, IsLower: false, law.Upper)])
        .Where(end => end.Position is not Constant)];

    /// <summary>The first input that no end of the model takes.</summary>
    public static int FirstSpareInput(Model model) =>
        Inputs.FirstSpare + (2 * (model.HasMovingSupport ? model.Laws.Count : 1));

    public Lanes LimitIn(SampleExtent extent) => IsLower ? extent.Earliest(Law) : extent.Latest(Law);
}
