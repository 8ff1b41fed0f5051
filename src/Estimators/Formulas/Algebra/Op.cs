namespace SimFarm.Estimators.Formulas;

/// <summary>
/// The functions of the expression graph, and the operations that only compiled code has. A code enters the digests
/// that order terms and name stored work, so it never changes: a new operation takes the next free one.
/// </summary>
internal enum Op : byte
{
    Exp = 0,
    ExpM1 = 1,
    Log = 2,
    Log1P = 3,

    /// <summary>ln(1 − e^z).</summary>
    Log1MExp = 4,

    /// <summary>ln(1 + e^z).</summary>
    Softplus = 5,

    /// <summary>e^z / (1 − e^z), for z below 0.</summary>
    Odds = 6,

    /// <summary>e^z / (1 + e^z).</summary>
    Logistic = 7,
    LogNormalCdf = 8,
    NormalQuantileOfLog = 9,
    LogGamma = 10,
    PolyGamma = 11,

    /// <summary>ln P(shape, x), differentiated in the shape as often as the node's order says.</summary>
    LogGammaLower = 12,

    /// <summary>The same for ln Q(shape, x).</summary>
    LogGammaUpper = 13,
    Sin = 14,
    Cos = 15,
    Atan = 16,
    Floor = 17,

    /// <summary>The second argument where the first is negative, else the third.</summary>
    IfNegative = 18,

    Constant = 19,
    Input = 20,
    Column = 21,
    Add = 22,
    Subtract = 23,
    Multiply = 24,
    MultiplyAdd = 25,
    Divide = 26,
    Sqrt = 27,

    /// <summary>The weighted sum over a table's rows.</summary>
    Total = 28,

    /// <summary>The logarithm of the product over a table's rows; NaN where that would lose digits.</summary>
    LogProduct = 29,

    /// <summary>
    /// ln(1 − exp(−z)), from ln z and z. This and the next three are functions of ln z, and z only saves work.
    /// </summary>
    LogCdfOfLogHazard = 30,

    /// <summary>z / (eᶻ − 1), the slope of <see cref="LogCdfOfLogHazard"/>.</summary>
    CdfSlope = 31,

    /// <summary>ln(−ln(1 − exp(−z))).</summary>
    ReversedLogHazard = 32,

    /// <summary>Minus the slope of <see cref="ReversedLogHazard"/>.</summary>
    ReversedSlope = 33,

    /// <summary>ln(eᵃ + eᵇ).</summary>
    LogAddExp = 34,

    /// <summary>An exponential that stops growing before it overflows.</summary>
    CappedExp = 35,

    /// <summary>The weighted sum of a product over a table's rows.</summary>
    Dot = 36,

    /// <summary>The first operand where it is below <see cref="LogForms.Negligible"/>, else the second.</summary>
    KeepNegligible = 37,

    /// <summary>A cumulative hazard, cut to the range in which its exponential matters.</summary>
    OrdinaryHazard = 38,

    /// <summary><see cref="LogGammaLower"/> on a sample's rows, by a method that suits many x for one shape.</summary>
    LogGammaLowerOfRows = 40,

    /// <summary>The same for <see cref="LogGammaUpper"/>.</summary>
    LogGammaUpperOfRows = 41,

    /// <summary>
    /// ln I_x(a, b) from a, b and the logit of x, differentiated in the shapes as the node's order says.
    /// </summary>
    LogBetaTail = 50,

    /// <summary>ln B(a, b).</summary>
    LogBeta = 51,
    Asinh = 52,

    /// <summary>ln((eᶻ − 1) / z), differentiated as often as the node's order says.</summary>
    LogRelativeExp = 53,

    /// <summary>An output of a <see cref="Formulas.Routine"/>.</summary>
    Routine = 42,
}
