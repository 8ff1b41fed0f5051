namespace SimFarm.Estimators.Families.BuiltIn;

/// <summary>S = 2 / (1 + exp(x / scale)), written so that neither tail loses digits.</summary>
internal static class HalfLogistic
{
    public static FamilyDefinition Definition { get; } = new(
        "half-logistic",
        [new("scale")],
        FamilyForm.CumulativeHazard,
        "x / scale + log1p(expm1(-x / scale) / 2)")
    {
        Quantile = "scale * (log(1 + p) - log(1 - p))",
    };
}
