namespace SimFarm.Estimators.Numerics;

/// <summary>
/// The gamma function of a positive constant, by Lanczos' sum with the coefficients of Pugh (2004), on
/// <see cref="Portable"/> functions. Stored keys hold its last bits, so the order of its operations must stay.
/// </summary>
internal static class PortableGamma
{
    private const double Shift = 10.900511;

    // 2·√(e/π), its logarithm, and ln π.
    private const double Lead = 1.8603827342052657, LogLead = 0.6207822376352452, LogPi = 1.1447298858494002;

    private static ReadOnlySpan<double> Coefficients =>
    [
        2.48574089138753565546e-5, 1.05142378581721974210, -3.45687097222016235469, 4.51227709466894823700,
        -2.98285225323576655721, 1.05639711577126713077, -1.95428773191645869583e-1, 1.70970543404441224307e-2,
        -5.71926117404305781283e-4, 4.63399473359905636708e-6, -2.71994908488607703910e-9,
    ];

    public static double Gamma(double x) => x < 0.5
        ? Math.PI / (Portable.Sin(Math.PI * x) * Sum(x) * Lead * Portable.Pow(Base(0.5 - x), 0.5 - x))
        : Sum(x) * Lead * Portable.Pow(Base(x - 0.5), x - 0.5);

    public static double LogGamma(double x) => x < 0.5
        ? LogPi - Portable.Log(Portable.Sin(Math.PI * x)) - Portable.Log(Sum(x)) - LogLead
            - ((0.5 - x) * Portable.Log(Base(0.5 - x)))
        : Portable.Log(Sum(x)) + LogLead + ((x - 0.5) * Portable.Log(Base(x - 0.5)));

    private static double Base(double offset) => (offset + Shift) / Math.E;

    /// <summary>Below one half it is the sum for 1 − x, from which Γ(x) follows by reflection.</summary>
    private static double Sum(double x)
    {
        double sum = Coefficients[0];
        for (int k = 1; k < Coefficients.Length; k++)
        {
            sum += Coefficients[k] / (x < 0.5 ? k - x : x + k - 1);
        }

        return sum;
    }
}
