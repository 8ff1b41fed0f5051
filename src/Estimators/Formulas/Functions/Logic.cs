using static SimFarm.Estimators.Formulas.Expr;

namespace SimFarm.Estimators.Formulas;

/// <summary>Comparisons and choices. As in R, true is 1 and false is 0, and any number but 0 counts as true.</summary>
internal static class Logic
{
    public static IReadOnlyList<FormulaFunction> Functions { get; } =
    [
        new("<(a, b)", a => IfNegative(a[0] - a[1], 1, 0)),
        new(">(a, b)", a => IfNegative(a[1] - a[0], 1, 0)),
        new("<=(a, b)", a => IfNegative(a[1] - a[0], 0, 1)),
        new(">=(a, b)", a => IfNegative(a[0] - a[1], 0, 1)),
        new("==(a, b)", a => Branch(a[0] - a[1], 0, 1)),
        new("!=(a, b)", a => Branch(a[0] - a[1], 1, 0)),
        new("&(a, b)", a => Branch(a[0], Branch(a[1], 1, 0), 0)),
        new("|(a, b)", a => Branch(a[0], 1, Branch(a[1], 1, 0))),
        new("!(a)", a => Branch(a[0], 0, 1)),

        // The branch that is not taken may have no value.
        new("ifelse(test, yes, no)", a => Choose(a[0], a[1], a[2]), a =>
            double.IsNaN(a[0]) ? a[0] : a[a[0] != 0 ? 1 : 2]),
    ];

    /// <summary>Takes what the pieces have in common outside the choice, so that the tails keep their digits.</summary>
    private static Expr Choose(Expr test, Expr yes, Expr no) =>
        yes is Sum { Offset: 1 } && no is Sum { Offset: 1 } ? 1 - Choose(test, 1 - yes, 1 - no)
        : yes.HasExponentialFactor && no.HasExponentialFactor && yes.Bounds.IsPositive && no.Bounds.IsPositive
            ? Exp(Branch(test, Log(yes), Log(no)))
        : Branch(test, yes, no);

    private static Expr Branch(Expr test, Expr yes, Expr no) => test switch
    {
        Constant constant => constant.Value != 0 ? yes : no,
        Function { Op: Op.IfNegative, Arguments: [var sign, var below, var above] } when IsTruth(test) =>
            IfNegative(sign, Branch(below, yes, no), Branch(above, yes, no)),
        _ => IfNegative(test, yes, IfNegative(-test, yes, no)),
    };

    private static bool IsTruth(Expr value) => value.Bounds == Bounds.Unit;
}
