using SimFarm.Estimators.Formulas;

namespace SimFarm.Estimators.Models;

/// <summary>Compares ends of supports, which may be infinite.</summary>
internal static class SupportEnds
{
    public static bool IsInfinite(Expr end) => end is Constant constant && double.IsInfinity(constant.Value);

    public static Expr Earlier(Expr a, Expr b) => Choose(a, b, a, b);

    public static Expr Later(Expr a, Expr b) => Choose(a, b, b, a);

    private static Expr Choose(Expr a, Expr b, Expr ifBefore, Expr otherwise) =>
        a.Bounds.Upper <= b.Bounds.Lower ? ifBefore
        : a.Equals(b) || b.Bounds.Upper <= a.Bounds.Lower ? otherwise
        : Expr.IfNegative(a - b, ifBefore, otherwise);
}
