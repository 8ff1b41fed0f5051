namespace SimFarm.SimRunner.Fitting;

/// <summary>Minus twice a log-likelihood, with each criterion's penalty.</summary>
/// <param name="K">The free parameters.</param>
/// <param name="N">The units, censored ones included.</param>
internal sealed record InformationCriteria(double LogLikelihood, int K, long N)
{
    public double Aic => (2 * K) - (2 * LogLikelihood);

    public double Bic => (Math.Log(N) * K) - (2 * LogLikelihood);

    /// <summary>Hurvich and Tsai (1989).</summary>
    public double? Aicc => N > K + 1 ? Aic + (2.0 * K * (K + 1) / (N - K - 1)) : null;

    /// <summary>Bozdogan (1987).</summary>
    public double Caic => Bic + K;

    /// <summary>Hannan and Quinn (1979).</summary>
    public double? Hqic => N > 1 ? (2 * K * Math.Log(Math.Log(N))) - (2 * LogLikelihood) : null;
}
