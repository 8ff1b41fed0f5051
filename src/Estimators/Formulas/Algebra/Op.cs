namespace SimFarm.Estimators.Formulas;

/// <summary>The functions of the expression graph, followed by the operations that only compiled code has.</summary>
internal enum Op : byte
{
    Exp,
    ExpM1,
    Log,
    Log1P,

    /// <summary>ln(1 − e^z).</summary>
    Log1MExp,

    /// <summary>ln(1 + e^z).</summary>
    Softplus,

    /// <summary>e^z / (1 − e^z), for z below 0.</summary>
    Odds,

    /// <summary>e^z / (1 + e^z).</summary>
    Logistic,
    LogNormalCdf,
    NormalQuantileOfLog,
    LogGamma,
    PolyGamma,

    /// <summary>ln P(shape, x), differentiated in the shape as often as the node's order says.</summary>
    LogGammaLower,

    /// <summary>The same for ln Q(shape, x).</summary>
    LogGammaUpper,
    Sin,
    Cos,
    Atan,
    Floor,

    /// <summary>The second argument where the first is negative, else the third.</summary>
    IfNegative,

    Constant,
    Input,
    Column,
    Add,
    Subtract,
    Multiply,
    MultiplyAdd,
    Divide,
    Sqrt,

    /// <summary>The weighted sum over a table's rows.</summary>
    Total,

    /// <summary>The logarithm of the product over a table's rows; NaN where that would lose digits.</summary>
    LogProduct,
}
